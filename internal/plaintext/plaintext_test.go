package plaintext

import (
	"math"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"
)

func TestExamples(t *testing.T) {
	for _, c := range [][2]string{
		{Escape("测定 é \"a\\b\" می\u200cخواهم"), "测定 é \"a\\b\" می\u200cخواهم"},
		{Escape("\x1b[2J\n\t\u009b\u202e\u2028\xff"), `\x1b[2J\n\t\u009b\u202e\u2028\xff`},
		{Shorten("actuate#12", 10), "actuate#12"},
		{Shorten("actuate#12", 7), "act…#12"},
		{Shorten("測定タスク", 7), "測…ク"},
		{Shorten("abc", 0), ""},
		{Pad("測e\u0301", 5), "  "},
		{Count(1, "task"), "1 task"},
		{Count(1002003, "task"), "1,002,003 tasks"},
		{Number(int64(math.MaxInt64)), "9,223,372,036,854,775,807"},
		{Percent(0, 0), "0%"},
		{Percent(1, 1000), "<1%"},
		{Percent(2, 3), "67%"},
		{Percent(999, 1000), ">99%"},
		{Percent(1001, 1000), ">100%"},
		{Percent(7, 7), "100%"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestWrap(t *testing.T) {
	got, want := Wrap("one two three overlong a", 7), []string{"one two", "three", "overlong", "a"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnyNameBecomesHarmlessAndFits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		name := rapid.String().Draw(t, "text") + string(rapid.SliceOf(rapid.Byte()).Draw(t, "bytes"))
		cells := rapid.IntRange(0, 20).Draw(t, "cells")
		got := Shorten(Escape(name), cells)
		if !utf8.ValidString(got) || strings.ContainsFunc(got, unicode.IsControl) || Width(got) > cells {
			t.Fatalf("%q became %q, %d cells wide", name, got, Width(got))
		}
	})
}
