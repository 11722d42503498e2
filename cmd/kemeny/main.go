// Kemeny computes the Kemeny constant of a graph in a file. Run it with --help,
// or see docs/command.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/twoforest/twoforest/internal/machine"
)

// version is set by -ldflags "-X main.version=…".
var version string

const (
	exitBadInput    = 1
	exitBadCall     = 2
	exitInterrupted = 130 // as shells have it
)

// command is a struct whose fields kong fills from the arguments. It may have a
// method Help() string that gives more than its summary; indent the examples.
type command interface {
	Run(ctx context.Context, c *console) error
}

type subcommand struct {
	summary string
	make    func() command
}

var subcommands = map[string]subcommand{}

// register adds a subcommand. Its file calls it from init.
func register(name, summary string, make func() command) {
	subcommands[name] = subcommand{summary, make}
}

// usageError marks a bad call, as against bad input.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() {
	ctx, restore := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, restore) // A second Ctrl-C ends the process at once.
	machine.LimitHeap()
	os.Exit(run(ctx, os.Args[1:], newConsole(interruptible(ctx, os.Stdin), os.Stdout, os.Stderr)))
}

// run carries out one call, and returns its exit code.
func run(ctx context.Context, args []string, c *console) int {
	if len(args) > 0 && args[0] == "help" {
		args = append(slices.Clone(args[1:]), "--help")
	}
	name, chosen := "kemeny", subcommands["estimate"]
	if len(args) > 0 && subcommands[args[0]].make != nil {
		name, chosen, args = "kemeny "+args[0], subcommands[args[0]], args[1:]
	}
	err := execute(ctx, name, chosen, args, c)
	if err == nil && c.out.err != nil {
		err = fmt.Errorf("the output could not be written: %w", c.out.err)
	}
	switch {
	case err == nil:
		return 0
	case errors.As(err, new(usageError)):
		c.note(name+": "+err.Error(), fmt.Sprintf("Run %q for the options and examples.", name+" --help"))
		return exitBadCall
	}
	c.note(name + ": " + explained(err))
	if errors.Is(err, context.Canceled) {
		return exitInterrupted
	}
	return exitBadInput
}

// explained words an error for the user.
func explained(err error) string {
	text := strings.NewReplacer(context.Canceled.Error(), "stopped before there was an answer", context.DeadlineExceeded.Error(), "the time ran out").Replace(err.Error())
	if room := machine.Have().Room; room < machine.Unlimited && (strings.Contains(text, "memory") || strings.Contains(text, "--max-")) {
		text += fmt.Sprintf("\nA cap on this process, from ulimit or its container, leaves it %d MB in all. To allow more, raise that cap.", room/1e6)
	}
	return text
}

// answered is what kong's exit hook panics with after --help or --version.
type answered struct{}

func execute(ctx context.Context, name string, chosen subcommand, args []string, c *console) (err error) {
	defer func() {
		c.clearProgress()
		if failure := recover(); failure != nil && failure != (answered{}) {
			err = fmt.Errorf("a fault in kemeny %s stopped the run (%v): please report it", versionText(), failure)
		}
	}()
	cmd := chosen.make()
	parser, err := kong.New(cmd, kong.Name(name), kong.Description(chosen.summary), kong.Writers(c.out, c.err),
		kong.Vars{"version": "kemeny " + versionText()}, kong.HelpOptions{WrapUpperBound: 100},
		kong.WithHyphenPrefixedParameters(true), kong.Exit(func(int) { panic(answered{}) }))
	if err != nil {
		return err
	}
	if _, err := parser.Parse(args); err != nil {
		if name == "kemeny" {
			err = findSlip(args, err)
		}
		return usageError{err}
	}
	return cmd.Run(ctx, c)
}

// findSlip finds the likely slip in a failed call that names no subcommand first.
func findSlip(args []string, err error) error {
	if len(args) == 0 {
		return errors.New("name a file that holds a graph, or - for standard input")
	}
	if i := slices.IndexFunc(args, func(arg string) bool { return subcommands[arg].make != nil }); i > 0 {
		return fmt.Errorf("%w. If %s is the subcommand, it must come first", err, args[i])
	}
	return err
}

// subcommandList is the part of the help that names the subcommands.
func subcommandList() string {
	var list strings.Builder
	for _, name := range slices.Sorted(maps.Keys(subcommands)) {
		fmt.Fprintf(&list, "  kemeny %-9s %s\n", name, subcommands[name].summary)
	}
	return list.String()
}

func versionText() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
