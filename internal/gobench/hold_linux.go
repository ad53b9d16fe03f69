package gobench

import (
	"bytes"
	"io"
	"os"

	"golang.org/x/sys/unix"
)

// endMark follows a program's output. The end of the pipe would not do, since a daemon may hold it open.
var endMark = []byte("\x00myopic: the program has ended\x00")

// runHeld calls run with somewhere to write, and holds the program after each sample until pause returns.
//
// The program needs no change for this. Its output is a pipe with room for one write, and package
// testing makes two after each sample: the name, and then the figures. So it waits in the second,
// with its timer stopped, until the first has been read.
func runHeld(run func(io.Writer) error, out *transcript, pause func()) error {
	reader, writer, err := narrowPipe()
	if err != nil {
		return run(out)
	}
	defer reader.Close()
	defer writer.Close()
	ended := make(chan error, 1)
	go func() {
		err := run(writer)
		_, _ = writer.Write(endMark) // it fails only if the reader has given up
		ended <- err
	}()
	packet := make([]byte, os.Getpagesize())
	for {
		n, err := reader.Read(packet)
		if err != nil {
			return err
		}
		if bytes.Equal(packet[:n], endMark) {
			return <-ended
		}
		samples := out.samples
		_, _ = out.Write(packet[:n]) // a transcript cannot fail
		if out.samples > samples {
			awaitWrite(reader)
			pause()
		}
	}
}

// narrowPipe returns a pipe that keeps writes apart, and has room for one.
func narrowPipe() (reader, writer *os.File, err error) {
	var ends [2]int
	if err := unix.Pipe2(ends[:], unix.O_DIRECT|unix.O_CLOEXEC); err != nil {
		return nil, nil, err
	}
	reader, writer = os.NewFile(uintptr(ends[0]), "pipe"), os.NewFile(uintptr(ends[1]), "pipe")
	if _, err := unix.FcntlInt(writer.Fd(), unix.F_SETPIPE_SZ, os.Getpagesize()); err != nil {
		reader.Close()
		writer.Close()
		return nil, nil, err
	}
	return reader, writer, nil
}

// awaitWrite returns when the pipe has something to read, and leaves it there.
func awaitWrite(reader *os.File) {
	watched := []unix.PollFd{{Fd: int32(reader.Fd()), Events: unix.POLLIN}}
	for {
		if _, err := unix.Poll(watched, -1); err != unix.EINTR {
			return
		}
	}
}
