// Package promise holds only tests. They check that a program written against a
// release keeps working, that a file which a release read rightly is still read,
// and that one seed gives one answer in every build.
//
// Each folder of testdata/releases records one release, so the tests need no git
// history. Among its files, inputs.txt lists those of testdata/inputs for which the
// release's command gave the known κ. Likewise shared-inputs.txt lists those of the
// shared folder's inputs, by name and flags alone: their values stay in the
// expected.tsv beside them, and without that folder their test skips.
//
// Never edit a record, or a file of testdata that one names. To add a record, first
// add the release's new calls to testdata/calls.txt, and its new forms of file to
// testdata/inputs. Then, with the shared folder and a checkout of the release:
//
//	go test ./internal/promise -run TestRecord -record NAME -from FOLDER
//
// That writes only the files that the record lacks. To write one again, as when Go's
// export data changes its format, delete it first.
package promise
