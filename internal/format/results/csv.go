package results

import (
	"bufio"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// CSVHeader is the first line of a file of results.
const CSVHeader = "task,start,finish,processor,instances,unit,problem,status,reason\n"

// WriteCSV writes the rows of the result for a problem, which are numbered from 1:
// one for each task that is scheduled or in the conflict, and never none. Any
// error stays in w until it is flushed.
func WriteCSV(w *bufio.Writer, number int, p *kernel.Problem, r kernel.Result) {
	tail := appendTail(nil, p.Unit.Name, number, r.Status.String())
	held := byTask(r.Schedule.Holdings)
	for _, at := range r.Schedule.Placements {
		t := &p.Tasks[at.Task]
		b := append(appendCell(w.AvailableBuffer(), t.Name), ',')
		b = append(times.Append(b, at.Start, p.Unit), ',')
		b = append(times.Append(b, at.Start+t.Duration, p.Unit), ',')
		b = append(appendCell(b, p.Processors[at.Processor]), ',')
		if own := held.of(at.Task); len(own) > 0 {
			b = appendCell(b, string(appendInstances(nil, p, own)))
		}
		w.Write(append(append(b, tail...), '\n'))
	}
	reason := r.Reason
	for _, task := range r.Conflict {
		writeUnscheduled(w, p.Tasks[task].Name, tail, reason)
		reason = ""
	}
	if len(r.Schedule.Placements)+len(r.Conflict) == 0 {
		writeUnscheduled(w, "", tail, reason)
	}
}

// WriteCSVError writes the row that stands for a problem that could not be read.
func WriteCSVError(w *bufio.Writer, number int, err error) {
	writeUnscheduled(w, "", appendTail(nil, "", number, "error"), err.Error())
}

func appendTail(b []byte, unit string, number int, status string) []byte {
	return append(b, ","+unit+","+strconv.Itoa(number)+","+status+","...)
}

func writeUnscheduled(w *bufio.Writer, task string, tail []byte, reason string) {
	b := append(appendCell(w.AvailableBuffer(), task), ",,,,"...)
	w.Write(append(appendCell(append(b, tail...), reason), '\n'))
}

// guard is how a spreadsheet is told that a cell is text.
const guard = "'"

func appendCell(b []byte, text string) []byte {
	if needsGuard(text) {
		text = guard + text
	}
	if !needsQuotes(text) {
		return append(b, text...)
	}
	return append(append(append(b, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}

// needsQuotes also counts the separators of other locales, and padding.
func needsQuotes(text string) bool {
	for i := range len(text) {
		if c := text[i]; c <= '"' || c == ',' || c == ';' || c >= utf8.RuneSelf {
			return true
		}
	}
	return false
}

const months = `(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?`

var (
	looksNumeric = regexp.MustCompile(`(?i)^[$€£(.]?\d[\d .,:/%)-]*(e[+-]?\d+|[ap]m|` + months + `[\d /-]*)?$`)
	looksTyped   = regexp.MustCompile(`(?i)^(true|false|` + months + `[ /-]?\d+)$`)
)

// needsGuard reports whether a spreadsheet would run text as a formula, or turn it
// into a number or a date that reads differently.
func needsGuard(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	switch {
	case text == "":
		return false
	case first < utf8.RuneSelf && unicode.IsLetter(first):
		return len(text) > 3 && unicode.IsLetter(rune(text[1])) && unicode.IsLetter(rune(text[2])) && looksTyped.MatchString(text)
	case strings.ContainsRune("=+-@＝＋－＠"+guard, first) || unicode.IsSpace(first) || !unicode.IsPrint(first):
		return true
	}
	const exactDigits = 11 // a longer number is shown with an exponent
	if _, whole := times.Whole(text); whole {
		return len(text) > exactDigits || len(text) > 1 && first == '0'
	}
	return looksNumeric.MatchString(text)
}

// unguard is the inverse of what appendCell does to text.
func unguard(cell string) string {
	if text, guarded := strings.CutPrefix(cell, guard); guarded && needsGuard(text) {
		return text
	}
	return cell
}
