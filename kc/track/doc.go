// Package track follows the Kemeny constant of a graph while edges come and go.
//
//	tracker, err := track.New(ctx, g, track.Options{})
//	defer tracker.Close()
//	step, err := tracker.Apply(ctx, track.Update{U: "Rome", V: "Oslo"})
//	fmt.Println(step) // 30166.55537 (exact), or 30200 ± 210 (95%, 904 trees, 871 effective)
//
// By default it is exact where that is cheap; see [Auto]. A [Draft] adds undo and previews.
//
// The sampled methods store random spanning trees. An update swaps at most one
// edge in each, and corrects the tree's weight so that the weighted trees follow
// the new graph's law. Weights drift apart, so the tracker watches the effective
// sample size, (Σq)²/Σq², bases its interval on it, and draws all trees anew when
// it has halved. [Exact] and [Deflated] store no trees, and add each update's exact change.
//
// A tracker always follows the largest component. Updates may name new nodes,
// cut bridges and join components; a [Step] says so in its notes. [NewChain] follows a
// Markov chain or a directed graph.
//
// [BSM] and [ISM] are from Li, Liao, Li and Wang, "Scalable and Provable Kemeny
// Constant Computation on Static and Dynamic Graphs: A 2-Forest Sampling Approach".
package track
