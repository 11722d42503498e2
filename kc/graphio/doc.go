// Package graphio reads graphs as people and their tools save them, and writes
// them back.
//
// [Read] recognises a format by its content, with the file's name as a hint: tables
// of edges, of neighbours or of segments, matrices, Excel workbooks, NumPy's and
// SciPy's files, GeoJSON, OpenStreetMap's XML and PBF, and the formats of most graph
// tools, which [Formats] lists. Each may be plain or in gzip, bzip2, zip or tar. [ReadWalk] takes Markov chains and
// directed graphs for what they are. [ReadNetwork] also keeps
// coordinates, attributes and directions, and [Network.WithNodes] adds those in a table of nodes.
// [ReadUpdates] and [ReadContacts] read
// tables of changes and of timed contacts.
//
// Every format follows one set of rules:
//
//   - Direction is ignored, and loops are dropped unless [Options.Loops] is set.
//   - Weights are used if the file declares them, or if they are the third
//     column of a list with no header. A time or a length is never a weight.
//   - A weight of 0 is no edge. A negative, infinite or NaN weight is an error.
//   - A repeated pair is one edge. Its weights add up, unless every row has a
//     mirror image with the same weight.
//   - Node names are text: 007 is not 7.
//
// Each choice that the reader makes is in the [Report], and an option overrides
// it. Where a file can mean two things, the [Error] names the option that
// settles it, and for a table the report has the [Report.Readings] to choose from.
//
// # The lite build
//
// With the build tag "lite", for a small WebAssembly binary, only tables are read:
// lists and matrices, plain or in gzip, in UTF-8, UTF-16 or Windows-1252. All else
// is still recognised, and fails with [ErrNeedsFullBuild]. Writing is the same in
// both builds.
package graphio
