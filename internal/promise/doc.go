// Package promise holds only tests. They check that a program written against a
// release keeps working, and that one seed gives one answer in every build.
//
// Each folder of testdata records one release, so the tests need no git history.
// Never edit a record. To add one, or to write one again if Go's export data
// changes its format, use a checkout of the release:
//
//	go test ./internal/promise -run TestRecord -record NAME -from FOLDER
package promise
