package app

import (
	"bytes"
	"errors"
	"strconv"
)

// A file of work is a line of workMagic and the length of the state in bytes,
// then the state as JSON, then the files that the state lists, end to end. So
// the page can join and split a large graph without reading it.
const (
	workExtension = ".twoforest"
	workMagic     = "TwoForest work "
	longestState  = 256 << 20
	longestHeader = 64
)

func (h *Host) downloadWork() {
	state, files, err := h.snapshot()
	if err != nil {
		h.Notify("The work could not be saved (" + err.Error() + ").")
		return
	}
	head := append([]byte(workMagic+strconv.Itoa(len(state))+"\n"), state...)
	h.browser.Download(h.browser.NewFile(NameAfter(h.shelf.source.Name, "work"+workExtension), head, files...))
}

// OpenWork replaces the work on the page with that in a file. If the file can't
// be used, it says why and leaves the page as it is.
func (h *Host) OpenWork(file File) {
	finish := func(err error) {
		if err != nil {
			h.Notify(file.Name() + " can't be opened as saved work: " + err.Error() + ".")
			return
		}
		h.dismiss("view")
		h.saveSoon()
	}
	readWork(file, func(saved savedWork, files map[string]File, err error) {
		h.resume(func() {
			if err != nil {
				finish(err)
				return
			}
			if saved.View == "explore" {
				h.Go(saved.View, nil)
			} else if saved.Source != nil {
				h.LeaveFirstView()
			}
			h.endRestoring()
			h.restore("", saved, files, finish)
		})
	})
}

func readWork(file File, done func(savedWork, map[string]File, error)) {
	file.Slice(0, min(file.Size(), longestHeader), "").Read(func(head []byte, err error) {
		var start, end int64
		if err == nil {
			start, end, err = locateState(head, file.Size())
		}
		if err != nil {
			done(savedWork{}, nil, err)
			return
		}
		file.Slice(start, end, "").Read(func(state []byte, err error) {
			if err != nil {
				done(savedWork{}, nil, err)
				return
			}
			done(splitWork(file, state, end))
		})
	})
}

func locateState(head []byte, size int64) (start, end int64, err error) {
	line, _, _ := bytes.Cut(head, []byte("\n"))
	digits, marked := bytes.CutPrefix(line, []byte(workMagic))
	if !marked {
		return 0, 0, errors.New(`it is not a file that "Save work as a file" wrote`)
	}
	start = int64(len(line) + 1)
	length, err := strconv.ParseInt(string(digits), 10, 64)
	if err != nil || length < 0 || length > min(longestState, size-start) {
		return 0, 0, errDamagedWork
	}
	return start, start + length, nil
}

// splitWork returns the state and the files that follow it from the offset on.
func splitWork(file File, state []byte, offset int64) (savedWork, map[string]File, error) {
	saved, err := parseWork(state)
	if err != nil {
		return saved, nil, err
	}
	files := map[string]File{}
	for _, entry := range saved.Files {
		if entry.Size < 0 || entry.Size > file.Size()-offset {
			return saved, nil, errDamagedWork
		}
		files[entry.ID] = file.Slice(offset, offset+entry.Size, entry.Name)
		offset += entry.Size
	}
	if offset != file.Size() {
		return saved, nil, errDamagedWork
	}
	return saved, files, nil
}
