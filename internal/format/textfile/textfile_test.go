package textfile

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"time"
)

func linesOf(t *testing.T, r io.Reader, limit int) *Lines {
	reader, err := NewReader(r, "", func(string) {})
	if err != nil {
		t.Fatal(err)
	}
	reader.limit = limit
	return NewLines(reader)
}

func TestALongLineLeavesTheRest(t *testing.T) {
	const limit = 3 * bufferSize
	text := strings.Repeat("a", limit) + "\n" + strings.Repeat("b", limit+1) + "\n\n" + strings.Repeat("c", 2*limit) + "\nd"
	got := ""
	for line := range linesOf(t, strings.NewReader(text), limit).All() {
		got += fmt.Sprintf("%d %.1q %t; ", line.Number, line.Text, line.Err == ErrLongLine)
	}
	if want := `1 "a" false; 2 "" true; 4 "" true; 5 "d" false; `; got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

func TestWholeKeepsWhatWasPeekedAt(t *testing.T) {
	const text = "\na\n\n\nb\nc"
	for peeks := range 5 {
		for limit, want := range map[int]error{len(text): nil, len(text) - 1: ErrLargeFile} {
			lines := linesOf(t, strings.NewReader(text), MaxSize)
			lines.Peek(peeks)
			if got, err := lines.Whole(limit); err != want || err == nil && got != text {
				t.Errorf("after %d peeks, with a limit of %d: got %q, %v", peeks, limit, got, err)
			}
		}
	}
}

func TestALateLineIsNotLost(t *testing.T) {
	r, w := io.Pipe()
	defer w.Close()
	go io.WriteString(w, "first\n")
	lines := linesOf(t, r, MaxSize)
	if lines.Peek(0); lines.Arrives(time.Millisecond) {
		t.Fatal("a line arrived before it was written")
	}
	go io.WriteString(w, "second\n")
	if got := lines.Peek(1); got.Text != "second\n" || got.Number != 2 {
		t.Errorf("got %+v", got)
	}
}
