package contacts

import (
	"math/rand/v2"
	"strconv"
)

// The made-up school has four classes, and sensors that look once a minute.
const (
	classes   = 4
	classSize = 12
)

// period is a stretch of the school's day, in which each pupil meets someone in
// a given minute with some chance.
type period struct {
	minutes int
	meeting float64
	mixing  float64 // the chance that it is someone from anywhere, and not from the next few desks
}

var (
	lesson = period{50, 0.3, 0.05}
	recess = period{20, 0.6, 0.7}
	lunch  = period{40, 0, 0} // everyone goes home

	schoolDay = []period{lesson, lesson, recess, lesson, lunch, lesson, recess, lesson}
)

// sampleFile returns a day of made-up contacts as a CSV file, always the same.
func sampleFile() []byte {
	random := rand.New(rand.NewPCG(1, 1))
	name := func(pupil int) string { return string(rune('A'+pupil/classSize)) + strconv.Itoa(1+pupil%classSize) }
	twoDigits := func(x int) string { return strconv.Itoa(100 + x)[1:] }
	file, minute := []byte("time,source,target\n"), 8*60
	for _, p := range schoolDay {
		for end := minute + p.minutes; minute < end; minute++ {
			for pupil := range classes * classSize {
				other := pupil - pupil%classSize + (pupil+1+random.IntN(3))%classSize
				if random.Float64() < p.mixing {
					other = random.IntN(classes * classSize)
				}
				if random.Float64() < p.meeting && other != pupil {
					file = append(file, "2025-03-03 "+twoDigits(minute/60)+":"+twoDigits(minute%60)+":00Z,"+name(pupil)+","+name(other)+"\n"...)
				}
			}
		}
	}
	return file
}
