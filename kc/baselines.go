package kc

// baselines are the methods that the paper compares its estimator with.
var baselines = map[Method]estimator{}
