package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/twoforest/twoforest/internal/build/tools"
)

type benchCommand struct {
	Only string `arg:"" optional:"" help:"Run only the benchmarks whose name has this after BenchmarkTarget (a regular expression)."`
}

func (c benchCommand) Run(j job) error {
	if err := j.get(tools.Chromium); err != nil {
		fmt.Println("Some benchmarks will be skipped:", err)
	}
	if _, err := j.python(); err != nil {
		fmt.Println("Some benchmarks will be skipped:", err)
	}
	if err := j.Ensure(j.ctx); err != nil {
		return err
	}
	var printed bytes.Buffer
	command := j.command(nil, "go", "test", "-v", "-p=1", "-timeout=60m", "-run=^$", "-benchtime=1x", "-bench=^BenchmarkTarget.*("+c.Only+")", "./...")
	command.Stdout = io.MultiWriter(os.Stderr, &printed)
	err := command.Run()
	fmt.Print("\n| what | measured | target | |\n|---|---:|---|---|\n")
	for line := range strings.Lines(printed.String()) {
		if strings.HasPrefix(line, "| ") || strings.Contains(line, "--- SKIP") {
			fmt.Print(line)
		}
	}
	return err
}
