package tools

import (
	"cmp"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// PythonPackages are those that the Python package's tests and linters need.
var PythonPackages = []string{"pip", "numpy", "scipy", "networkx", "pandas", "pytest", "ruff", "mypy"}

// PythonHome is where the build installs them, if it has to.
func PythonHome() string {
	cache, _ := os.UserCacheDir() // Without one, there is the temporary folder.
	return filepath.Join(cmp.Or(cache, os.TempDir()), "twoforest", "python")
}

// Python returns an interpreter that has those packages, or an error that says how to get one.
func Python() (string, error) {
	places := []string{"python3", "python", filepath.Join(PythonHome(), "bin", "python")}
	if chosen := os.Getenv("TWOFOREST_PYTHON"); chosen != "" {
		places = []string{chosen}
	}
	const check = "import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))"
	for _, place := range places {
		if exec.Command(place, append([]string{"-c", check}, PythonPackages...)...).Run() == nil {
			return exec.LookPath(place)
		}
	}
	return "", errors.New("no Python has all that its tests need: run `python3 -m pip install " + strings.Join(PythonPackages[1:], " ") +
		"` in a virtual environment, and activate that or set TWOFOREST_PYTHON to its python; or install micromamba, and ./build.sh test fetches them")
}
