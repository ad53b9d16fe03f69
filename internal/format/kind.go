package format

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/myopic-sched/myopic/internal/format/classic"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/textfile"
	"github.com/myopic-sched/myopic/internal/lazy"
)

// A kind is a file format.
type kind uint8

const (
	undecided kind = iota
	jsonKind
	linesKind
	yamlKind
	tableKind
	workbookKind
	jobShopKind
	pattersonKind
	psplibKind
)

// kinds are by name, which is also the file's extension.
var kinds = map[string]kind{
	"json": jsonKind, "jsonl": linesKind, "ndjson": linesKind,
	"yaml": yamlKind, "yml": yamlKind, "csv": tableKind, "tsv": tableKind,
	"xlsx": workbookKind, "xlsm": workbookKind,
	"jobshop": jobShopKind, "jsp": jobShopKind, "jss": jobShopKind,
	"rcp": pattersonKind, "patterson": pattersonKind, "sm": psplibKind, "mm": psplibKind, "psplib": psplibKind,
}

func kindOf(fileName, formatName string) (kind, error) {
	if formatName == "" || formatName == "auto" {
		return kinds[strings.ToLower(strings.TrimPrefix(filepath.Ext(fileName), "."))], nil
	}
	if k, known := kinds[formatName]; known {
		return k, nil
	}
	return undecided, fmt.Errorf("unknown input format %q: choose from auto, json, jsonl, yaml, csv, tsv, xlsx, "+
		"jobshop, rcp, sm", formatName)
}

const (
	mostComments = 1000
	patience     = 200 * time.Millisecond
)

// These are compiled only if a file's name does not tell its format.
var (
	jsonStart = lazy.Regexp(`^\s*(\{|\[\s*(\{|$))`)
	yamlStart = lazy.Regexp(`^\s*(---\s|%YAML|- +(\{|&|[\w ]+: )|"?(processors|resources|pools|tasks|unit|jobset)"?:\s)`)
	yamlField = lazy.Regexp(`^[\w$-]+:\s`)
	yamlTasks = lazy.Regexp(`^(tasks|jobs):\s*$`)
)

// sniff tells the format from the first lines.
func sniff(lines *textfile.Lines, prompt bool) kind {
	first := lines.Peek(0).Text
	if strings.HasPrefix(first, "{") || jsonStart().MatchString(first) {
		return sniffJSON(lines, prompt)
	}
	next := 1
	for ; next < mostComments && strings.HasPrefix(first, "#"); next++ {
		first = lines.Peek(next).Text
	}
	switch {
	case yamlStart().MatchString(first), yamlField().MatchString(first) && listsTasks(lines):
		return yamlKind
	case strings.HasPrefix(first, "****") && strings.HasPrefix(lines.Peek(1).Text, "file with basedata"):
		return psplibKind
	case classic.BeginsJobShop(first, lines.Peek(next).Text):
		return jobShopKind
	case isDocument(lines.Peek(1).Text):
		return linesKind // with a bad first line
	}
	return tableKind
}

// listsTasks tells YAML that begins with a title from a table that does.
func listsTasks(lines *textfile.Lines) bool {
	for n := 0; n < mostComments && lines.Peek(n).Err == nil; n++ {
		if yamlTasks().MatchString(lines.Peek(n).Text) {
			return true
		}
	}
	return false
}

// sniffJSON tells one document, on any number of lines, from one a line.
func sniffJSON(lines *textfile.Lines, prompt bool) kind {
	first := jsonscan.Scanner{Text: lines.Peek(0).Text}
	if first.Skip(); first.Err != nil {
		if isDocument(lines.Peek(1).Text) {
			return linesKind // with a bad first line
		}
		return jsonKind
	}
	if prompt && !lines.Arrives(patience) || lines.Peek(1).Err != io.EOF {
		return linesKind
	}
	return jsonKind
}

// isDocument reports whether a line is a whole problem or result, not part of one.
func isDocument(line string) (is bool) {
	s := jsonscan.Scanner{Text: line}
	s.Fields(func(key string, _ int) {
		is = is || key == "tasks" || key == "status" || key == "schedule"
		s.Skip()
	})
	return is && s.Err == nil
}

// isIndented reports whether the text begins as JSON does when it is laid out on
// many lines.
func isIndented(lines *textfile.Lines) bool {
	if first := strings.TrimSpace(lines.Peek(0).Text); first != "{" && first != "[" {
		return false
	}
	second := lines.Peek(1).Text
	return strings.TrimLeft(second, " \t") != second
}
