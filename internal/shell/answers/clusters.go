package answers

import (
	"context"
	"strconv"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc"
)

// Clustering is a [kc.Clustering].
type Clustering struct {
	Constant
	Share      float64   `json:"share"`
	ShareLow   float64   `json:"share_low"`
	ShareHigh  float64   `json:"share_high"`
	Clusters   []Cluster `json:"clusters"`
	Times      [][]Time  `json:"times"`
	TimesError float64   `json:"times_error"`
	Notes      []string  `json:"notes"`
}

// Cluster counts its nodes, and may list them.
type Cluster struct {
	Size       int      `json:"size"`
	Stationary float64  `json:"stationary"`
	Nodes      []string `json:"nodes"`
}

// BriefClusters returns a clustering that lists no nodes.
func BriefClusters(found kc.Clustering) Clustering {
	c := Clustering{constant(found.Estimate), found.Share, found.Low, found.High, []Cluster{}, timesOf(found.Times), found.TimesError, found.Notes}
	for _, part := range found.Clusters {
		c.Clusters = append(c.Clusters, Cluster{Size: len(part.Nodes), Stationary: part.Stationary})
	}
	return c
}

// Clusters asks [kc.Study.Clusters].
func Clusters(ctx context.Context, study *kc.Study, count int, o kc.Options) (Clustering, error) {
	found, err := study.Clusters(ctx, count, o)
	c := BriefClusters(found)
	for i, part := range found.Clusters {
		c.Clusters[i].Nodes = names(study, part.Nodes)
	}
	return c, err
}

// Summary follows a sentence that gives κ.
func (c Clustering) Summary() string {
	if len(c.Clusters) == 0 {
		return "There are no clusters."
	}
	if len(c.Clusters) == 1 {
		return "All of κ lies within the one cluster."
	}
	share := digits.Percent(c.Share, 3)
	if low, high := digits.Percent(c.ShareLow, 3), digits.Percent(c.ShareHigh, 3); low != high {
		share += " (" + low + " to " + high + ")"
	}
	return share + " of κ lies between " + digits.Counted(len(c.Clusters), "cluster") + "."
}

// Rows is the table of each node's cluster, from 1.
func (c Clustering) Rows() [][]string {
	rows := [][]string{{"name", "cluster"}}
	for i, part := range c.Clusters {
		for _, name := range part.Nodes {
			rows = append(rows, []string{safe.Cell(name), strconv.Itoa(i + 1)})
		}
	}
	return rows
}

// TimeRows is the table of the times from each cluster to each.
func (c Clustering) TimeRows(number Number) [][]string {
	var labels []string
	for i := range c.Clusters {
		labels = append(labels, strconv.Itoa(i+1))
	}
	return matrixRows(labels, c.Times, number)
}
