//go:build !linux

package memory

func findCeiling() ceiling { return unlimited }
