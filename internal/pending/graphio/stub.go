package graphio

type Options struct{}
type Report struct{ Notes []string }
