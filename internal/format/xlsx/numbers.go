package xlsx

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/internal/format/vocabulary"
)

// A numberFormat is what a cell's format says of its meaning. Excel stores dates
// and times as plain numbers of days.
type numberFormat struct {
	kind   numberKind
	suffix string // a unit that the format shows, as 0.0 "ms" does
}

type numberKind uint8

const (
	plain numberKind = iota
	percent
	date
	dateAndTime
	timeOfDay
	elapsed // [h]:mm or mm:ss
)

// builtIn returns the kind of one of the formats that every workbook has without listing it.
func builtIn(id int) numberKind {
	switch {
	case id == 9 || id == 10:
		return percent
	case id >= 18 && id <= 21, id >= 32 && id <= 35:
		return timeOfDay
	case id >= 45 && id <= 47:
		return elapsed
	case id == 22:
		return dateAndTime
	case id >= 14 && id <= 17, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return date
	}
	return plain
}

func (w *Workbook) readStyles(part string) error {
	listed := make(map[int]numberFormat)
	return w.walk(part, visitor{begin: func(e element) error {
		id, _ := strconv.Atoi(e.attribute("numFmtId")) // with none it is 0, the general format
		switch e.parent {
		case "numFmts":
			listed[id] = parseFormat(e.attribute("formatCode"))
		case "cellXfs":
			format, found := listed[id]
			if !found {
				format.kind = builtIn(id)
			}
			w.formats = append(w.formats, format)
		}
		return nil
	}})
}

// parseFormat reads a format's code, such as yyyy-mm-dd, [h]:mm or 0.0 "ms".
func parseFormat(code string) numberFormat {
	symbols, literal, bracketed := splitFormat(code)
	symbols = strings.ReplaceAll(strings.ToLower(symbols), "general", "0")
	switch {
	case bracketed:
		return numberFormat{kind: elapsed}
	case strings.ContainsAny(symbols, "yd") && strings.Contains(symbols, "h"):
		return numberFormat{kind: dateAndTime}
	case strings.ContainsAny(symbols, "yd"):
		return numberFormat{kind: date}
	case strings.Contains(symbols, "h"):
		return numberFormat{kind: timeOfDay}
	case strings.Contains(symbols, "s"):
		return numberFormat{kind: elapsed}
	case strings.Contains(symbols, "m"):
		return numberFormat{kind: date}
	case strings.Contains(symbols, "%"):
		return numberFormat{kind: percent}
	}
	literal = strings.TrimSpace(literal)
	unit, _ := times.ParseUnit(literal)
	_, isRate := vocabulary.HertzPower(literal)
	if scaled := strings.HasSuffix(strings.TrimSpace(symbols), ","); (unit != times.None || isRate) && !scaled {
		return numberFormat{suffix: " " + literal}
	}
	return numberFormat{}
}

// splitFormat parts the symbols of a code's first section from the text that it shows as it is.
func splitFormat(code string) (symbols, literal string, bracketedTime bool) {
	var shown, rest strings.Builder
	for code != "" && code[0] != ';' {
		c, inside := code[0], ""
		code = code[1:]
		switch {
		case c == '"':
			inside, code, _ = strings.Cut(code, `"`)
			shown.WriteString(inside)
		case c == '[':
			inside, code, _ = strings.Cut(code, "]")
			bracketedTime = bracketedTime || inside != "" && strings.Trim(inside, "hHmMsS") == ""
		case c == '\\' && code != "":
			shown.WriteByte(code[0])
			code = code[1:]
		case (c == '_' || c == '*') && code != "": // padding
			code = code[1:]
		default:
			rest.WriteByte(c)
		}
	}
	return rest.String(), shown.String(), bracketedTime
}

// show writes a stored number as the person who typed it meant it.
func (f numberFormat) show(stored string, from1904 bool) string {
	const lastDay = 2958465 // 31 December 9999
	if _, whole := times.Whole(stored); whole && f.kind == plain {
		return stored + f.suffix
	}
	value, err := strconv.ParseFloat(stored, 64)
	switch {
	case err != nil:
		return stored
	case f.kind == percent:
		return fifteenDigits(100*value) + "%"
	case f.kind == plain || !(value >= 0 && value <= lastDay):
		return fifteenDigits(value) + f.suffix
	}
	// Excel keeps time to the millisecond.
	const millisecondsInDay = 86400e3
	milliseconds := int64(math.Round(value * millisecondsInDay))
	// A formula that adds to a date often keeps only the format of a time.
	const firstLikelyDay = 10000
	if (f.kind == date || f.kind == dateAndTime) && value >= 1 || f.kind == timeOfDay && value >= firstLikelyDay {
		return f.showDate(milliseconds, from1904)
	}
	clock := time.UnixMilli(milliseconds).UTC()
	if f.kind != elapsed && milliseconds%60e3 == 0 {
		return fmt.Sprintf("%02d:%02d", clock.Unix()/3600, clock.Minute())
	}
	return strconv.FormatInt(clock.Unix()/3600, 10) + clock.Format(":04:05.999")
}

// fifteenDigits drops the last two of the 17 digits that Excel stores: 0.1 + 0.2 is 0.3 to it.
func fifteenDigits(value float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 14, 64), 64)
	if size := math.Abs(rounded); size != 0 && (size < 1e-20 || size > 1e20) {
		return strconv.FormatFloat(rounded, 'e', -1, 64)
	}
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func (f numberFormat) showDate(milliseconds int64, from1904 bool) string {
	// Excel takes 1900 for a leap year, so from March 1900 on its day 0 is 30 December.
	dayZero := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		dayZero = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	t := time.UnixMilli(dayZero.UnixMilli() + milliseconds).UTC()
	if f.kind == date && t.Truncate(24*time.Hour).Equal(t) {
		return t.Format(time.DateOnly)
	}
	return t.Format("2006-01-02 15:04:05.999")
}
