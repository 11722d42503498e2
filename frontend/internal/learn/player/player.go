// Package player keeps the place in an animation, and moves it as buttons, keys
// and the clock ask.
package player

import (
	"slices"
	"time"
)

// Speeds lists the rates at which a figure can play.
var Speeds = []float64{0.5, 1, 2, 4, 8}

// Player is a place in an animation of Steps frames.
type Player struct {
	Step, Steps int
	Speed       float64 // one of Speeds
	Playing     bool
	// Resting reports that Step is a poster, which the reader did not choose.
	Resting bool
	Mode    Mode
	Until   int // the step at which a [Cued] run stops
}

// Mode says who has the player, and so how a run ends.
type Mode int

const (
	// Steered is a player in the reader's hands. A run ends at the last frame.
	Steered Mode = iota
	// Held rests on the first frame until the reader has made a prediction, since the
	// poster would give the answer away.
	Held
	// Unasked has started by itself, and goes round. It leaves the address alone, and
	// its captions are not read out.
	Unasked
	// Cued plays the few frames that a click in the figure asked for.
	Cued
)

// Command is something a reader can ask of a player.
type Command string

// The commands, by the names that buttons give them.
const (
	Toggle  Command = "toggle"
	Back    Command = "back"
	Forward Command = "forward"
	First   Command = "first"
	Last    Command = "last"
	Slower  Command = "slower"
	Faster  Command = "faster"
	Cycle   Command = "cycle" // the next speed, or after the fastest the slowest
)

// Keys gives the command of each key, by its name in a keyboard event.
var Keys = map[string]Command{
	" ": Toggle, "k": Toggle, "ArrowLeft": Back, "ArrowRight": Forward,
	"Home": First, "End": Last, "-": Slower, "+": Faster, "=": Faster,
}

// Do carries out a command. Playing from the end, or from a poster, starts over.
func (p Player) Do(command Command) Player {
	switch command {
	case Toggle:
		if !p.Playing && (p.AtEnd() || p.Resting) {
			p = p.Seek(0)
		}
		p.Playing = !p.Playing && !p.AtEnd()
	case Back:
		return p.Seek(p.Step - 1)
	case Forward:
		return p.Seek(p.Step + 1)
	case First:
		return p.Seek(0)
	case Last:
		return p.Seek(p.Steps - 1)
	case Slower:
		p.Speed = Speeds[max(slices.Index(Speeds, p.Speed)-1, 0)]
	case Faster:
		p.Speed = Speeds[min(slices.Index(Speeds, p.Speed)+1, len(Speeds)-1)]
	case Cycle:
		p.Speed = Speeds[(slices.Index(Speeds, p.Speed)+1)%len(Speeds)]
	}
	return p
}

// Seek pauses at the frame nearest to step.
func (p Player) Seek(step int) Player {
	p.Step = max(min(step, p.Steps-1), 0)
	p.Playing, p.Resting, p.Mode = false, false, Steered
	return p
}

// Pause stops at the present frame.
func (p Player) Pause() Player {
	p.Playing = false
	return p
}

// Tick plays the next frame, and pauses if the run ends there.
func (p Player) Tick() Player {
	next := p.Seek(p.Step + 1)
	if p.Mode == Unasked && p.AtEnd() {
		next.Step = 1
	}
	ended := next.AtEnd() || p.Mode == Cued && next.Step == p.Until
	next.Mode, next.Playing = p.Mode, p.Mode == Unasked || !ended
	return next
}

// AtEnd reports whether the last frame is showing.
func (p Player) AtEnd() bool { return p.Step >= p.Steps-1 }

// Wait returns how long a frame shows that would show for hold at speed 1.
func (p Player) Wait(hold time.Duration) time.Duration {
	return time.Duration(float64(hold) / p.Speed)
}
