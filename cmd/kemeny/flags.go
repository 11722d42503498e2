package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/track"
)

// share is a flag between 0 and 1, both excluded, written as 0.01 or as 1%.
type share float64

func (s *share) UnmarshalText(text []byte) error {
	number := string(text)
	if percent, ok := strings.CutSuffix(number, "%"); ok {
		number = percent + "e-2"
	}
	x, err := strconv.ParseFloat(number, 64)
	if err != nil || !(x > 0 && x < 1) {
		return fmt.Errorf("%q is not a share between 0 and 1: write one like 0.01 or 95%%", text)
	}
	*s = share(x)
	return nil
}

// redrawShare is a flag from 0 to 1, as [track.Options.RedrawBelow] has it.
type redrawShare float64

func (r *redrawShare) UnmarshalText(text []byte) error {
	var s share
	switch x, err := strconv.ParseFloat(strings.TrimSuffix(string(text), "%"), 64); {
	case err == nil && x == 0:
		*r = track.NeverRedraw
	case s.UnmarshalText(text) == nil:
		*r = redrawShare(s)
	case string(text) == "100%" || err == nil && x == 1:
		*r = 1
	default:
		return fmt.Errorf("%q is not a share from 0 to 1: write one like 0.5 or 25%%, or 0 for never", text)
	}
	return nil
}

// positive is a flag that counts something. It is 0 if it was not given.
type positive int

func (p *positive) UnmarshalText(text []byte) error {
	x, err := strconv.ParseFloat(string(text), 64)
	if err != nil || !(x >= 1 && x <= 1e15) || x != float64(int(x)) {
		return fmt.Errorf("%q is not a count: give a whole number, 1 or more", text)
	}
	*p = positive(x)
	return nil
}

// byteSize is a flag such as 512MB or 2GiB. Every unit is a power of 1024.
type byteSize int64

func (b *byteSize) UnmarshalText(text []byte) error {
	number, unit := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(string(text)), "B"), "I"), 1.0
	for i, letter := range []string{"K", "M", "G", "T"} {
		if rest, ok := strings.CutSuffix(number, letter); ok {
			number, unit = rest, float64(int64(1)<<(10*(i+1)))
			break
		}
	}
	x, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if err != nil || !(x*unit >= 1<<10 && x*unit < 1<<62) {
		return fmt.Errorf("%q is not a size of 1KB or more: write one like 512MB or 2GB", text)
	}
	*b = byteSize(x * unit)
	return nil
}
