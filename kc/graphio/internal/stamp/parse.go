package stamp

import (
	"slices"
	"strconv"
	"strings"
	"time"
)

// Parse takes apart a date, a time of day, or both: "2024-03-01T09:30:00+01:00",
// "1/3/24 9:30 PM", "Fri, 1 March 2024", "01.03.2024", "2024年3月1日". It does not
// check the date against the calendar; Seconds does.
func Parse(cell string) (s Stamp, ok bool) {
	if len(cell) < 4 || len(cell) > 60 {
		return s, false
	}
	rest := strings.Map(func(r rune) rune {
		if strings.ContainsRune("年月日\u00a0\u202f", r) {
			return ' '
		}
		return r
	}, strings.ToLower(expandCompact(cell)))
	for ok = true; ok && rest != ""; {
		number, after := digits(rest)
		word, afterWord := letters(rest)
		switch {
		case number != "" && strings.HasPrefix(after, ":") && !s.Clock && (len(number) <= 2 || len(s.date) == 0):
			rest, ok = s.readClock(rest)
		case number != "":
			s.date, rest, ok = append(s.date, number), after, len(number) <= 4
			s.dotted = s.dotted || len(s.date) == 1 && strings.HasPrefix(rest, ".")
		case word != "":
			rest, ok = afterWord, s.readWord(word)
		default:
			rest, ok = rest[1:], strings.IndexByte(" ,-/._:", rest[0]) >= 0
		}
	}
	if s.month > 0 {
		return s, ok && len(s.date) == 2
	}
	// Three small numbers could as well be a version or a section.
	return s, ok && (len(s.date) == 3 && max(len(s.date[0]), len(s.date[2])) >= 2 || len(s.date) == 0 && s.Clock)
}

// expandCompact rewrites ISO 8601's 20240301T093000.
func expandCompact(cell string) string {
	day, rest := digits(cell)
	if len(day) != 8 || rest == "" || rest[0] != 'T' && rest[0] != ' ' {
		return cell
	}
	clock, zone := digits(rest[1:])
	if len(clock) == 6 {
		clock = clock[:2] + ":" + clock[2:4] + ":" + clock[4:]
	}
	return day[:4] + "-" + day[4:6] + "-" + day[6:] + " " + clock + zone
}

func (s *Stamp) readWord(word string) bool {
	for month := time.January; month <= time.December; month++ {
		if len(word) >= 3 && strings.HasPrefix(strings.ToLower(month.String()), word) && s.month == 0 {
			s.month = int(month)
			return true
		}
	}
	for day := time.Sunday; day <= time.Saturday; day++ {
		if len(word) >= 3 && strings.HasPrefix(strings.ToLower(day.String()), word) {
			return true
		}
	}
	return slices.Contains([]string{"t", "st", "nd", "rd", "th", "at", "of"}, word)
}

// readClock reads "9:30", then any seconds, "pm" and zone.
func (s *Stamp) readClock(text string) (rest string, ok bool) {
	h, rest := digits(text)
	m, rest := digits(rest[1:])
	var seconds float64
	if strings.HasPrefix(rest, ":") {
		var whole, fraction string
		if whole, rest = digits(rest[1:]); len(rest) > 1 && (rest[0] == '.' || rest[0] == ',') && isDigit(rest[1]) {
			fraction, rest = digits(rest[1:])
		}
		seconds, _ = strconv.ParseFloat(whole+"."+fraction, 64)
		if len(whole) != 2 || seconds >= 61 {
			return "", false
		}
	}
	hour, minute := atoi(h), atoi(m)
	for i, half := range [...]string{"am", "pm", "a.m.", "p.m."} {
		if after, found := strings.CutPrefix(strings.TrimLeft(rest, " "), half); found {
			if hour > 12 {
				return "", false
			}
			hour, rest = hour%12+12*(i%2), after
		}
	}
	s.Clock, s.seconds = true, float64(hour*3600+minute*60)+seconds
	return s.readZone(rest), len(m) == 2 && minute < 60 && hour <= 24
}

// readZone reads "Z", "UTC", "+01:00", "GMT-0500" and the like. Abbreviations
// such as CST are left unread, since they stand for several zones.
func (s *Stamp) readZone(text string) (rest string) {
	rest = strings.TrimLeft(text, " ")
	if word, after := letters(rest); word == "z" || word == "utc" || word == "gmt" {
		s.Zoned, rest = true, after
	}
	if len(rest) < 2 || rest[0] != '+' && rest[0] != '-' {
		return rest
	}
	hours, after := digits(rest[1:])
	var minutes string
	if len(hours) == 4 {
		hours, minutes = hours[:2], hours[2:]
	} else if strings.HasPrefix(after, ":") {
		minutes, after = digits(after[1:])
	}
	if hours == "" || atoi(hours) > 14 || atoi(minutes) > 59 {
		return "?"
	}
	offset := float64(atoi(hours)*3600 + atoi(minutes)*60)
	if rest[0] == '-' {
		offset = -offset
	}
	s.Zoned, s.seconds = true, s.seconds-offset
	return after
}
