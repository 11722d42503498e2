package osm

import (
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
)

// tags are those of one way that matter here.
type tags map[string]string

func (t tags) set(key, value string) {
	switch key {
	case "highway", "name", "ref", "oneway", "junction", "area", "access", "service", "motor_vehicle", "motorcar", "foot", "bicycle",
		"sidewalk", "sidewalk:both", "sidewalk:left", "sidewalk:right":
		t[key] = strings.TrimSpace(value)
	}
}

// ban rules out the ways that have one of some values for a key.
type ban struct {
	key    string
	values []string
}

func banned(key, values string) ban { return ban{key, strings.Fields(values)} }

// meets looks at each value of a list such as "private;delivery".
func (t tags) meets(b ban) bool {
	for value := range strings.SplitSeq(t[b.key], ";") {
		if slices.Contains(b.values, strings.TrimSpace(value)) {
			return true
		}
	}
	return false
}

var notStreets = []ban{
	banned("area", "yes"),
	banned("highway", "no proposed planned construction abandoned razed platform raceway rest_area services"),
}

// isStreet reports whether a way is a street or a path that is in use.
func (t tags) isStreet() bool { return t["highway"] != "" && !slices.ContainsFunc(notStreets, t.meets) }

// direction is 1 if traffic only follows the way's points, −1 if it only goes against them, and else 0.
func (t tags) direction() int {
	switch strings.ToLower(t["oneway"]) {
	case "yes", "true", "1":
		return 1
	case "-1", "reverse":
		return -1
	case "no", "false", "0", "reversible", "alternating":
		return 0
	}
	if t["junction"] == "roundabout" || t["highway"] == "motorway" {
		return 1
	}
	return 0
}

// travel is a choice of streets.
type travel struct {
	name, title string
	bans        []ban
	bothWays    bool
}

// travels choose as the network types of OSMnx 2 do, so that results can be compared.
var travels = map[string]travel{
	"drive": {name: "drive", title: "for driving", bans: []ban{
		banned("highway", "service track bus_guideway cycleway bridleway path footway pedestrian steps corridor elevator escalator"),
		banned("access", "private"), banned("motor_vehicle", "no"), banned("motorcar", "no"),
		banned("service", "private driveway alley parking parking_aisle emergency_access"),
	}},
	"walk": {name: "walk", title: "for walking", bothWays: true, bans: []ban{
		banned("highway", "motorway motorway_link motorroad bus_guideway cycleway"),
		banned("access", "private"), banned("service", "private"), banned("foot", "no"),
		// A pavement that is drawn as a way of its own stands for its street.
		banned("sidewalk", "separate"), banned("sidewalk:both", "separate"), banned("sidewalk:left", "separate"), banned("sidewalk:right", "separate"),
	}},
	"bike": {name: "bike", title: "for cycling", bans: []ban{
		banned("highway", "motorway motorway_link motorroad bus_guideway footway steps corridor elevator escalator"),
		banned("access", "private"), banned("service", "private"), banned("bicycle", "no"),
	}},
	"all": {name: "all", title: "for any traffic"},
}

func (v travel) allows(t tags) bool { return !slices.ContainsFunc(v.bans, t.meets) }

// others advises the three other choices.
func (v travel) others() remedy.Text {
	names := slices.DeleteFunc([]string{"drive", "walk", "bike", "all"}, func(name string) bool { return name == v.name })
	return remedy.Sprintf("%s, %s or %s", remedy.Set("streets", names[0]), remedy.Set("streets", names[1]), remedy.Set("streets", names[2]))
}
