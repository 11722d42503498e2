//go:build !linux

package machine

func have() Memory { return Memory{Unlimited, Unlimited} }
