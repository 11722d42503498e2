// Package kc computes the Kemeny constant κ of a graph: the mean number of steps
// that a random walk takes to reach a node drawn in proportion to its degree.
// The walk's start does not matter, and a walk that starts there takes 0 steps.
//
//	result, err := kc.Estimate(ctx, g, kc.Options{RelativeError: 0.01})
//
// By default the answer is exact where a sparse factorisation is cheap, as it
// is for roads and power grids, and is otherwise estimated from random spanning
// trees, with a confidence interval. Where bottlenecks would make the trees vary
// widely, their share is computed and only the rest is sampled. One seed gives one
// answer, to the bit, on any number of workers, natively and in WebAssembly.
//
// A [Study] answers every question about one graph or Markov chain, and prepares it only once.
// Package graph builds graphs, and package graphio reads them from files.
package kc
