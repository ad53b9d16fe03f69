package table

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/times"
)

// A role is what a column says about a task.
type role uint8

// The roles. Those before name are times, in the order of draft.Field.
const (
	arrival role = iota
	duration
	deadline
	period
	jitter
	name
	job // tells apart the rows of one name
	processor
	exclusive
	shared
	units // of other columns
	precedence
	ignore  // the user said so
	unknown // nobody said
)

func (r role) String() string {
	return [...]string{"arrival", "duration", "deadline", "period", "jitter", "name", "job",
		"processor", "exclusive", "shared", "units", "precedence", "ignore", "unknown"}[r]
}

func (r role) isTime() bool { return r < name }

// A bound says that a column is one end of a range.
type bound uint8

const (
	exact bound = iota
	least
	most
)

// A column is what its header says.
type column struct {
	index   int
	header  string
	key     string // the header's words, less any unit and qualifiers
	role    role
	rank    int // of several columns with one role, the lowest rank counts
	bound   bound
	origin  draft.Origin // of a deadline
	unit    times.Unit
	unitsIn *column // gives each row's unit
}

// longestHeader keeps prose out of the search for a header.
const longestHeader = 200

// parseHeaders finds what each header means by itself.
func parseHeaders(headers []string) []column {
	words := make([][]string, len(headers))
	lowerEnds := make(map[string]bool)
	for i, header := range headers {
		if len(header) <= longestHeader {
			words[i] = splitRunTogether(splitWords(unitLast(header)))
		}
		lowerEnds[strings.TrimSuffix(joinLower(words[i]), "max")+"min"] = true
	}
	columns := make([]column, len(headers))
	for i, header := range headers {
		c := &columns[i]
		*c = column{index: i, header: header, role: unknown}
		if isPriceOrShare(header) {
			c.key = joinLower(words[i])
		} else {
			c.classify(c.cutUnit(words[i], lowerEnds[joinLower(words[i])] || endsInBareMin(header)))
		}
	}
	return columns
}

// isPriceOrShare tells "Cost ($)" and "CPU %" from constraints, and from TeX's $C_i$.
func isPriceOrShare(header string) bool {
	return strings.ContainsAny(header, "€£¥%") || strings.Count(header, "$") == 1
}

var (
	innerBrackets  = regexp.MustCompile(`^(.+?)([(\[] *(\pL+) *[)\]])(.+)$`)
	multipliedUnit = regexp.MustCompile(`[(\[][^)\]]*\d *\pL+ *[)\]]$`) // such as (0.1 ms)
)

// unitLast moves a unit to the end of a header such as "WCET (ms) max".
func unitLast(header string) string {
	parts := innerBrackets.FindStringSubmatch(header)
	if parts == nil {
		return header
	}
	if unit, err := times.ParseUnit(parts[3]); err != nil || unit == times.Minute || unit == times.Day {
		return header // (min) and (D) mean other things there
	}
	return parts[1] + " " + parts[4] + " " + parts[2]
}

// endsInBareMin tells "Cost min", a minimum, from "Cost (min)" and "cost_min", which
// are in minutes unless the other end of a range stands beside them.
func endsInBareMin(header string) bool {
	stem, found := strings.CutSuffix(strings.ToLower(header), "min")
	return found && !strings.HasSuffix(stem, "_") && !strings.HasSuffix(stem, " in ")
}

// cutUnit takes a unit, and a symbol such as the C of "WCET (C)", off the end.
func (c *column) cutUnit(words []string, minimum bool) []string {
	for len(words) > 1 && !minimum {
		last := words[len(words)-1]
		symbol := len(last) == 1 && strings.Contains("ACDEJOPRT", last) && strings.ContainsAny(c.header, "([")
		if !symbol {
			unit, err := times.ParseUnit(last)
			if err != nil || c.unit != times.None {
				break
			}
			c.unit = unit
		}
		words = words[:len(words)-1]
	}
	return words
}

func (c *column) classify(words []string) {
	whole := joinLower(words)
	c.key = whole
	m, known := meanings[whole]
	if !known && !strings.HasPrefix(whole, latestStart) {
		words = c.cutQualifiers(words)
		c.key = cmp.Or(strings.Join(words, ""), whole)
		if m, known = meanings[c.key]; !known {
			m, known = agreedMeaning(words)
		}
	}
	// "Lock time" and "Max cores" are amounts, and name no resource or processor.
	amount := strings.HasSuffix(whole, "time") || c.bound != exact || c.unit != times.None && c.unit != times.Second
	if known && (m.role.isTime() || !amount) {
		c.role, c.rank = m.role, m.rank
	} else if draft.StatesPrecedence(c.key) && !strings.HasSuffix(c.key, "type") {
		c.role = precedence
	}
	if !c.role.isTime() && c.role != unknown {
		c.bound, c.unit = exact, times.None // the s of "Resource(s)" is no unit
	}
}

// latestStart begins a header that would otherwise pass for the latest arrival.
const latestStart = "lateststart"

func (c *column) cutQualifiers(words []string) []string {
	var plain []string
	for _, word := range words {
		word = strings.ToLower(word)
		plain = append(plain, strings.Fields(cmp.Or(shorthands[word], word))...)
	}
	return slices.DeleteFunc(plain, func(word string) bool {
		qualify, is := qualifiers[word]
		if is {
			qualify(c)
		}
		return is
	})
}
