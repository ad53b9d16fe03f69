package jsonfile

import (
	"encoding/binary"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/kernel"
)

// This file is a short cut for tasks as programs write them: the paper's fields in
// the order of the manual, with whole times. Each function takes the text that is
// left, and returns what is left after it. At anything else it returns "", so that
// every later step fails too, and readTask then reads the task from its start.

// A plainKey is a field's name as it is written, with its quotes and its colon.
// Comparing two words is much quicker than comparing strings.
type plainKey struct {
	words, masks [2]uint64
	length       int
}

const keySize = 16

var (
	nameKey       = newPlainKey(nameField)
	arrivalKey    = newPlainKey(arrivalField)
	durationKey   = newPlainKey(durationField)
	deadlineKey   = newPlainKey(deadlineField)
	processorsKey = newPlainKey(processorsField)
	exclusiveKey  = newPlainKey(exclusiveField)
	sharedKey     = newPlainKey(sharedField)
)

func newPlainKey(field int) (k plainKey) {
	var written, mask [keySize]byte
	k.length = copy(written[:], `"`+taskFields[field]+`":`)
	copy(mask[:], strings.Repeat("\xff", k.length))
	for i := range k.words {
		k.words[i] = binary.LittleEndian.Uint64(written[8*i:])
		k.masks[i] = binary.LittleEndian.Uint64(mask[8*i:])
	}
	return k
}

// cut is like [strings.CutPrefix]. It finds no key at the very end of a text.
func (k *plainKey) cut(text string) (rest string, found bool) {
	if len(text) < keySize ||
		binary.LittleEndian.Uint64([]byte(text[:8]))&k.masks[0] != k.words[0] ||
		binary.LittleEndian.Uint64([]byte(text[8:keySize]))&k.masks[1] != k.words[1] {
		return text, false
	}
	return text[k.length:], true
}

// addPlainTask reports whether it has taken the next task and added it.
func (r *Reader) addPlainTask() bool {
	exclusive, shared := kernel.Exclusive(0), kernel.Shared(0)
	t := &r.plain
	t.At = r.Here()
	rest, isObject := strings.CutPrefix(r.Text[t.At:], "{")
	if !isObject {
		return false
	}
	rest = skipSpace(rest)
	t.Name = ""
	t.Arrival = 0
	t.Deadline = 0
	t.Processors = t.Processors[:0]
	t.Uses = t.Uses[:0]

	if value, found := nameKey.cut(rest); found {
		t.Name, rest = plainString(skipSpace(value))
		rest = nextField(rest)
	}
	if value, found := arrivalKey.cut(rest); found {
		t.Arrival, rest = plainTime(value)
	}
	rest, hasDuration := durationKey.cut(rest)
	if !hasDuration {
		return false
	}
	t.Duration, rest = plainTime(rest)
	if rest, t.HasDeadline = deadlineKey.cut(rest); t.HasDeadline {
		t.Deadline, rest = plainTime(rest)
	}
	if value, found := processorsKey.cut(rest); found {
		rest = plainList(value, r.builder.ProcessorList(), exclusive, &t.Processors)
	}
	if value, found := exclusiveKey.cut(rest); found {
		rest = plainList(value, r.builder.ResourceList(), exclusive, &t.Uses)
	}
	if value, found := sharedKey.cut(rest); found {
		rest = plainList(value, r.builder.ResourceList(), shared, &t.Uses)
	}
	if !strings.HasPrefix(rest, "}") || !r.builder.AddPlain(t) {
		return false
	}
	r.Offset = len(r.Text) - len(rest) + 1
	r.anywhere = r.anywhere || len(t.Processors) == 0
	return true
}

func skipSpace(text string) string {
	for len(text) > 0 && text[0] <= ' ' && jsonscan.IsSpace(text[0]) {
		text = text[1:]
	}
	return text
}

// nextField goes from the end of a value to the next key, or to the closing brace.
func nextField(text string) string {
	if len(text) > 1 && text[:2] == `,"` {
		return text[1:]
	}
	return nextSpacedField(text)
}

func nextSpacedField(text string) string {
	text = skipSpace(text)
	if rest, more := strings.CutPrefix(text, ","); more {
		if rest = skipSpace(rest); strings.HasPrefix(rest, `"`) {
			return rest
		}
	} else if strings.HasPrefix(text, "}") {
		return text
	}
	return ""
}

func plainString(text string) (contents, rest string) {
	if !strings.HasPrefix(text, `"`) {
		return "", ""
	}
	end := jsonscan.PlainEnd(text, 1)
	if end == len(text) || text[end] != '"' {
		return "", ""
	}
	return text[1:end], text[end+1:]
}

func plainTime(text string) (ticks int64, rest string) {
	text = skipSpace(text)
	ticks, digits := jsonscan.LeadingWhole(text)
	if digits == 0 {
		return 0, ""
	}
	return ticks, nextField(text[digits:])
}

// plainList appends a use of each name in a list, in the mode of the given one.
func plainList(text string, names draft.List, mode kernel.Use, list *[]kernel.Use) (rest string) {
	text = skipSpace(text)
	if strings.HasPrefix(text, "[]") {
		return nextField(text[len("[]"):])
	}
	if !strings.HasPrefix(text, "[") {
		return ""
	}
	uses := *list
	for more := true; more; more = strings.HasPrefix(text, ",") {
		text = skipSpace(text[1:])
		word, length := jsonscan.ShortString(text)
		number := names.FindShort(word, length)
		if number >= 0 && length > 0 {
			text = text[length+len(`""`):]
		} else if number, text = plainName(text, names); number < 0 {
			return ""
		}
		if uses = append(uses, kernel.Exclusive(number)|mode); len(uses) > kernel.MaxResources {
			return ""
		}
	}
	*list = uses
	if text = skipSpace(text); !strings.HasPrefix(text, "]") {
		return ""
	}
	return nextField(text[1:])
}

// plainName takes a name that is long, or new, or a number.
func plainName(text string, names draft.List) (number int, rest string) {
	var name string
	if _, digits := jsonscan.LeadingWhole(text); digits > 0 {
		name, rest = text[:digits], text[digits:]
	} else if name, rest = plainString(text); name == "" {
		return -1, ""
	}
	return names.Number(name), rest
}
