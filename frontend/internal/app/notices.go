package app

import "slices"

// notice is a message above the view. There is at most one on a topic.
type notice struct {
	topic, text         string
	button, action, arg string
	file                File // that the action is about
}

// Notify shows a message until the user dismisses it, or the next one comes.
func (h *Host) Notify(text string) { h.show(notice{topic: "view", text: text}) }

func (h *Host) show(n notice) {
	h.dismiss(n.topic)
	h.notices = append(h.notices, n)
	h.Redraw()
}

func (h *Host) dismiss(topic string) {
	h.notices = slices.DeleteFunc(h.notices, func(n notice) bool { return n.topic == topic })
}

// notifyFailure returns a callback that tells the user if something failed.
func (h *Host) notifyFailure(what string) func(error) {
	return func(err error) {
		if err != nil {
			h.resume(func() { h.Notify(what + " (" + err.Error() + ").") })
		}
	}
}
