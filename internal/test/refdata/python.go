package refdata

import (
	"fmt"
	"os/exec"
	"strconv"
	"testing"
)

// PythonSeconds runs a script that needs a module and prints a time, for a benchmark against that module.
func PythonSeconds(b *testing.B, module, script string, args ...string) float64 {
	for _, python := range []string{"python3", "/usr/bin/python3", "python"} {
		if exec.Command(python, "-c", "import "+module).Run() != nil {
			continue
		}
		out, err := exec.Command(python, append([]string{"-c", script}, args...)...).Output()
		seconds, parseErr := strconv.ParseFloat(string(out), 64)
		if err != nil || parseErr != nil {
			b.Fatal(python, err, parseErr)
		}
		return seconds
	}
	fmt.Printf("\n| against %s: no Python with it was found | | | NOT RUN |\n", module)
	Unavailable(b, "no Python with "+module+": pip install "+module)
	return 0
}
