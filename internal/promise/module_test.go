package promise

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
)

const declarations = "wasm/js/twoforest.d.ts"

var (
	exported = regexp.MustCompile(`(?m)^export (?:declare )?(type|interface|class|function) (\w+)`)
	// given are the types that a program hands to the module. It receives all others.
	given = regexp.MustCompile(`Options$|^(NodeName|Edge|Graph|Method|Input|Watching|Sampling)$`)
	// A result may name a method that the release did not have.
	methodOfAResult = regexp.MustCompile(`(?m)^  method: .*;$`)
)

// compatibility returns TypeScript that compiles only if now.d.ts can stand in for was.d.ts.
func compatibility(released string) string {
	text := `import type * as Now from "./now.js";
import type * as Was from "./was.js";
type Fits<Value extends Place, Place> = [Value, Place];
`
	for _, match := range exported.FindAllStringSubmatch(released, -1) {
		kind, was, now := match[1], "Was."+match[2], "Now."+match[2]
		switch {
		case kind == "function":
			text += fmt.Sprintf("export type %s = Fits<typeof %s, typeof %s>;\n", match[2], now, was)
		case given.MatchString(match[2]):
			text += fmt.Sprintf("export type %s = Fits<%s, %s>;\n", match[2], was, now)
		default:
			text += fmt.Sprintf("export type %s = Fits<%s, %s>;\n", match[2], now, was)
		}
		if kind == "interface" || kind == "class" { // Fitting does not notice a lost optional field.
			text += fmt.Sprintf("export type %sKeys = Fits<keyof %s, keyof %s>;\n", match[2], was, now)
		}
	}
	return text
}

func TestTheModulesDeclarationsAreCompatible(t *testing.T) {
	tsc := filepath.Join(checkout(t), "node_modules", ".bin", "tsc")
	if _, err := os.Stat(tsc); err != nil {
		refdata.Unavailable(t, "TypeScript is not installed: run ./build.sh first")
	}
	today := string(testkit.Must(os.ReadFile(filepath.Join(checkout(t), declarations))))
	eachRelease(t, "twoforest.d.ts", func(t *testing.T, recorded string) {
		dir, check := t.TempDir(), compatibility(recorded)
		for name, text := range map[string]string{
			"now.d.ts": today, "was.d.ts": methodOfAResult.ReplaceAllString(recorded, "  method: string;"), "check.ts": check,
		} {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		command := exec.CommandContext(t.Context(), tsc, "--noEmit", "--strict", "--module", "preserve", "--target", "es2022", "check.ts")
		command.Dir = dir
		if printed, err := command.CombinedOutput(); err != nil {
			t.Errorf("%v\n%s\ncheck.ts is:\n%s", err, printed, check)
		}
	})
}
