package source

import (
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/twoforest/twoforest/frontend/internal/widget"
)

// The town is a bent grid of streets, from north to south, and avenues, from west to east.
var townStreets = [...]string{
	"Heath", "Orchard", "Mill", "Chapel", "Tanner", "Cooper", "Market", "Guild", "Abbey", "Fish",
	"Quay", "Ferry", "Willow", "School", "Garden", "Kiln", "Forge", "Meadow", "Barley", "Moor",
}

const (
	townAvenues = 30
	townBlock   = 100 // metres
	riverAfter  = 9   // the street on its north bank
	railAfter   = 22  // the avenue beside the railway, which runs south from the river
)

var (
	townBridges = map[int]string{4: "Mill Bridge", 11: "Old Bridge", 15: "Market Bridge"}
	townTunnels = map[int]string{12: "Station Tunnel", 17: "Meadow Tunnel"}
)

type corner struct{ street, avenue int }

func (c corner) name() string { return townStreets[c.street] + " St & Ave " + strconv.Itoa(c.avenue+1) }

// built reports whether a corner lies within the town's ragged outline, and outside its park.
func (c corner) built() bool {
	x, y := float64(c.avenue)/(townAvenues-1)*2-1, (float64(c.street)-riverAfter-0.5)/10
	park := c.street >= 3 && c.street <= 5 && c.avenue >= 17 && c.avenue <= 20
	return !park && c.street < len(townStreets) && c.avenue < townAvenues && x*x*x*x+y*y < 1.02+0.16*math.Sin(7*math.Atan2(y, x))
}

func (c corner) place() (x, y string) {
	jitter := rand.New(rand.NewPCG(uint64(c.street), uint64(c.avenue)))
	across, down := float64(c.avenue), float64(c.street)
	bend := 1.3 * math.Sin(across/4.2) * math.Exp(-math.Abs(down-riverAfter-0.5)/9)
	if c.street > riverAfter {
		down += 0.9
		if c.avenue > railAfter {
			across += 0.7
		}
	}
	degrees := func(blocks float64) string { // It lies at sea, where longitude and latitude are 0.
		return strconv.FormatFloat(townBlock*(blocks+0.3*(jitter.Float64()-0.5))/111_195, 'f', 6, 64)
	}
	return degrees(across + 0.5*math.Sin(down/3)), degrees(25 - down - bend)
}

// town returns the file of a made-up town. A river with three bridges parts it, and a railway
// with two tunnels cuts off one quarter.
func town() []byte {
	rows, chance := [][]string{{"source", "target", "name", "lon1", "lat1", "lon2", "lat2"}}, rand.New(rand.NewPCG(1, 7))
	join := func(a, b corner, name string, sure bool) {
		if dropped := chance.IntN(100) < 11; name != "" && a.built() && b.built() && (sure || !dropped) {
			x1, y1 := a.place()
			x2, y2 := b.place()
			rows = append(rows, []string{a.name(), b.name(), name, x1, y1, x2, y2})
		}
	}
	for street, name := range townStreets {
		for avenue := range townAvenues {
			here, east, south := corner{street, avenue}, name+" Street", "Avenue "+strconv.Itoa(avenue+1)
			tunnel, bridge := avenue == railAfter && street > riverAfter, street == riverAfter
			if tunnel {
				east = townTunnels[street]
			}
			if bridge {
				south = townBridges[avenue]
			}
			join(here, corner{street, avenue + 1}, east, tunnel || bridge || street == riverAfter+1)
			join(here, corner{street + 1, avenue}, south, bridge || avenue%2 == 0)
		}
	}
	return widget.CSV(rows)
}
