package app

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/internal/shell/protocol"
)

// workFile is the one kind of file that the page knows without the engine.
const workFile protocol.FileKind = "work"

// arrival is a file that the user has brought.
type arrival struct {
	file   File
	usual  protocol.FileKind // for the place where it landed
	picked bool              // and not dropped, so that the place was meant
	kind   protocol.FileKind // none until it has been looked at
	with   *arrival          // the next, if the two came together
}

// Take names the part of the page that files of a kind belong to.
func (h *Host) Take(kind protocol.FileKind, take func(File)) { h.takers[kind] = take }

// Receive hands a file that the user has picked, dropped or pasted to the part of the page that
// it belongs to. The file is taken for the kind that is expected where it landed, unless its content
// clearly shows another.
func (h *Host) Receive(e *Event, usual protocol.FileKind) {
	files := e.Files
	h.dismiss("arrival")
	h.dismiss("view") // which may be about the last file
	if len(files) > 2 {
		h.refuseFiles(len(files))
		return
	}
	for i, file := range files {
		a := &arrival{file: file, usual: usual, picked: e.Type != "drop"}
		if i > 0 {
			h.arrivals[len(h.arrivals)-1].with = a
		}
		h.arrivals = append(h.arrivals, a)
		file.Copy(func(copied File) {
			a.file = copied
			h.identify(copied, func(kind protocol.FileKind) {
				a.kind = cmp.Or(kind, usual)
				h.deliver()
			})
		})
	}
}

func (h *Host) refuseFiles(count int) {
	h.show(notice{topic: "arrival", text: "That is " + strconv.Itoa(count) + " files. Drop one at a time, and first the one that lists the edges. Only a table of their nodes may come with it."})
}

// Arriving returns the name of a file that has been received and has yet to go anywhere, or "".
func (h *Host) Arriving() string {
	if len(h.arrivals) == 0 {
		return ""
	}
	return h.arrivals[0].file.Name()
}

// identify gives no kind to a file that may be a graph, or that can't be read.
func (h *Host) identify(file File, done func(protocol.FileKind)) {
	file.Slice(0, min(file.Size(), longestHeader), "").Read(func(head []byte, _ error) {
		if bytes.HasPrefix(head, []byte(workMagic)) || strings.HasSuffix(file.Name(), workExtension) {
			h.resume(func() { done(workFile) })
			return
		}
		start(h, new(Task), protocol.Identify, Request[protocol.LoadParams, protocol.None, protocol.FileKind]{
			Params: protocol.LoadParams{Name: file.Name()},
			Data:   file,
			Done:   func(kind protocol.FileKind, _ []byte, _ error) { done(kind) },
		}, nil, nil)
	})
}

// deliver hands the files on in the order in which they came. Updates, contacts and nodes
// wait for a graph that is on its way, since they are to become part of its work.
func (h *Host) deliver() {
	for len(h.arrivals) > 0 && h.arrivals[0].kind != "" {
		a := h.arrivals[0]
		if other := a.with; other != nil {
			switch {
			case other.kind == "":
				return
			case a.kind == protocol.NodeFile && other.kind == protocol.GraphFile:
				h.arrivals[0], h.arrivals[1] = other, a
			case a.kind != protocol.GraphFile || other.kind != protocol.NodeFile:
				h.arrivals = h.arrivals[2:]
				h.refuseFiles(2)
			}
			a.with = nil
			continue
		}
		joins := a.kind == protocol.UpdateFile || a.kind == protocol.ContactFile || a.kind == protocol.NodeFile
		if joins && (h.loading() || h.work.restoring) {
			return
		}
		h.arrivals = h.arrivals[1:]
		h.hand(a)
	}
}

func (h *Host) hand(a *arrival) {
	name := "“" + a.file.Name() + "”"
	switch failed := h.Attempt(); {
	case (a.kind == protocol.UpdateFile || a.kind == protocol.NodeFile) && failed != nil:
		h.Notify(name + " was not opened, since the graph before it, “" + failed.Source.Name + "”, could not be read. Mend or dismiss that, and bring the " + string(a.kind) + " again.")
	case a.kind == protocol.ContactFile && a.usual == protocol.GraphFile && a.picked: // Contacts are a graph too.
		h.takers[protocol.GraphFile](a.file)
		h.offer(a.file, protocol.ContactFile, name+" has times, which its graph leaves out.", "Follow it over time")
	case a.kind != workFile && a.kind != protocol.NodeFile && a.kind != a.usual && a.usual == protocol.GraphFile:
		h.takers[a.kind](a.file)
		h.OfferAsGraph(a.file, name+" was taken for a list of "+string(a.kind)+".")
	default:
		h.takers[a.kind](a.file)
	}
}

// OfferAsGraph shows a notice with a button that loads the file as a graph.
func (h *Host) OfferAsGraph(file File, why string) {
	h.offer(file, protocol.GraphFile, why, "Read it as a graph")
}

func (h *Host) offer(file File, kind protocol.FileKind, why, button string) {
	h.show(notice{topic: "arrival", text: why, button: button, action: "app.take", arg: string(kind), file: file})
}

// takeOffer overrules what a file was taken for.
func (h *Host) takeOffer() {
	i := slices.IndexFunc(h.notices, func(n notice) bool { return n.file != nil })
	if i < 0 {
		return
	}
	n := h.notices[i]
	h.dismiss("arrival")
	h.dismiss("view")
	if n.arg == string(protocol.GraphFile) {
		h.Go(h.tabs[1].Name, nil)
	}
	h.takers[protocol.FileKind(n.arg)](n.file)
}
