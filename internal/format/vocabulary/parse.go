package vocabulary

import (
	"cmp"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/times"
)

// A Meaning is what a name says.
type Meaning struct {
	Field Field
	Rank  int // of several names for one field, the lowest rank counts; see [Vague]
	Bound Bound
	Unit  times.Unit // of a time

	Relative, Absolute bool // the name says what a deadline counts from

	// PerSecond is, for a Rate, the power of ten of its unit: 0 for Hz and 3 for kHz.
	// SaysHertz is false if the name gives no unit.
	PerSecond int
	SaysHertz bool

	// MayCount marks a Processor such as "Cores", where a lone number may be a Width.
	MayCount bool

	Key   string   // the words in one, less any unit and qualifiers
	Words []string // all the words, in lower case
}

// A Bound says that a field is one end of a range.
type Bound uint8

// The bounds.
const (
	Exact Bound = iota
	Least
	Most
)

// longestName keeps prose out.
const longestName = 200

// Parse returns what a name means. Its Field is Unknown if it means nothing.
func Parse(name string) Meaning { return ParseAll([]string{name})[0] }

// ParseAll returns what each of a task's names means. Their company matters:
// cost_min is in minutes, unless cost or cost_max stands beside it.
func ParseAll(names []string) []Meaning {
	words := make([][]string, len(names))
	lowerEnds := make(map[string]bool)
	for i, name := range names {
		if len(name) <= longestName {
			words[i] = splitRunTogether(Split(unitLast(name)))
		}
		if stem, found := strings.CutSuffix(joinLower(words[i]), "max"); found {
			lowerEnds[stem+"min"] = true
		}
		lowerEnds[joinLower(words[i])+"min"] = true
	}
	meanings := make([]Meaning, len(names))
	for i, name := range names {
		m := &meanings[i]
		for _, word := range words[i] {
			m.Words = append(m.Words, strings.ToLower(word))
		}
		if m.Key = strings.Join(m.Words, ""); IsPriceOrShare(name) {
			continue
		}
		if lowerEnds[m.Key] || endsInBareMin(name) {
			m.classify(name, m.Words)
		} else {
			m.classify(name, m.cutUnit(name, words[i]))
		}
	}
	return meanings
}

// IsPriceOrShare tells "Cost ($)" and "CPU %" from constraints, and from TeX's $C_i$.
func IsPriceOrShare(name string) bool {
	return strings.ContainsAny(name, "€£¥%") || strings.Count(name, "$") == 1
}

// endsInBareMin tells "Cost min", a minimum, from "Cost (min)" and "cost_min".
func endsInBareMin(name string) bool {
	stem, found := strings.CutSuffix(strings.ToLower(name), "min")
	return found && !strings.HasSuffix(stem, "_") && !strings.HasSuffix(stem, " in ")
}

// HertzPower returns the power of ten of a unit of frequency.
func HertzPower(unit string) (power int, known bool) {
	at := slices.Index([]string{"hz", "khz", "mhz"}, strings.ToLower(unit))
	return 3 * max(at, 0), at >= 0 && unit != "mHz"
}

// cutUnit returns the words in lower case, less a unit at either end and a symbol
// such as the C of "WCET (C)".
func (m *Meaning) cutUnit(name string, written []string) []string {
	words := m.Words
	if n := len(words); n > 2 && has(" per 1 ", words[n-2]) && has(" s sec second ", words[n-1]) {
		m.SaysHertz = true
		return words[:n-2]
	}
	for len(words) > 1 {
		last := written[len(words)-1]
		isSymbol := len(last) == 1 && strings.Contains("ACDEJOPRT", last) && strings.ContainsAny(name, "([")
		if !isSymbol && !m.takeUnit(last) {
			break
		}
		words = words[:len(words)-1]
	}
	if len(words) > 1 && has(" days hours minutes seconds ", words[0]) && m.takeUnit(words[0]) {
		return words[1:] // as in "Days until due"
	}
	return words
}

func (m *Meaning) takeUnit(word string) bool {
	if m.Unit != times.None || m.SaysHertz {
		return false
	}
	if m.PerSecond, m.SaysHertz = HertzPower(word); m.SaysHertz {
		return true
	}
	m.Unit, _ = times.ParseUnit(word)
	return m.Unit != times.None
}

func (m *Meaning) classify(name string, words []string) {
	whole := strings.Join(words, "")
	m.Key = whole
	found, known := byKey()[whole]
	if !known && strings.HasPrefix(whole, "lateststart") {
		found, known = alias{LatestStart, 2}, true // it would otherwise pass for the latest arrival
	}
	if !known {
		words = m.cutQualifiers(words)
		m.Key = cmp.Or(strings.Join(words, ""), whole)
		found, known = byKey()[m.Key]
	}
	if numbered := byKey()[strings.TrimRight(m.Key, "0123456789")]; !known && numbered.listsTasks() {
		found, known = numbered, true // "Predecessor 2"
	}
	if isCount(name, words) {
		found, known = alias{Width, 2}, true
	}
	if !known {
		found = agreed(words)
	}
	if found.field == Unknown && len(words) == 0 && m.Bound != Exact && strings.HasSuffix(whole, "time") {
		found = byKey()["time"] // "Max time"
	}
	m.settle(found, whole)
}

// settle takes the alias that was found, unless the rest of the name belies it.
func (m *Meaning) settle(found alias, whole string) {
	// "Lock time" and "Max cores" are amounts, and name no resource or processor.
	isAmount := strings.HasSuffix(whole, "time") || m.Bound != Exact || m.Unit != times.None && m.Unit != times.Second
	switch field := found.field; {
	case field == Unknown:
		return
	case field == Rate:
		m.SaysHertz = m.SaysHertz || has(" hz fps ", m.Key)
	case m.SaysHertz:
		return
	case field.IsTime():
	case field == Need && m.Unit == times.None:
	case field == Operation && strings.HasSuffix(whole, "time"):
		found = alias{Duration, Vague}
	case isAmount:
		return
	default:
		m.Unit = times.None // the s of "Resource(s)" is no unit
	}
	m.Field, m.Rank = found.field, found.rank
	m.MayCount = m.Field == Processor && has(" cores cpus processors machines cpu ", m.Key)
}

func (m *Meaning) cutQualifiers(words []string) []string {
	var plain []string
	for _, word := range words {
		plain = append(plain, strings.Fields(cmp.Or(shorthands[word], word))...)
	}
	return slices.DeleteFunc(plain, func(word string) bool {
		switch {
		case has(leastWords, word):
			m.Bound = Least
		case has(mostWords, word):
			m.Bound = Most
		case has(relativeWords, word):
			m.Relative = true
		case has(absoluteWords, word):
			m.Absolute = true
		}
		return has(qualifiers, word)
	})
}

// isCount recognises "Cores needed", "CPU count" and "# cores", and not "Core number" or "Core #".
func isCount(name string, words []string) bool {
	things, plural := 0, false
	counted, demanded := strings.HasPrefix(name, "#"), false
	for i, word := range words {
		switch {
		case has(countedThings, word):
			things++
			plural = strings.HasSuffix(word, "s")
		case word == "num" && i > 0 && !plural: // "core_num"
			return false
		case has(countingWords, word):
			counted = true
		case has(demandWords, word):
			demanded = true
		default:
			return false
		}
	}
	return things > 0 && (counted || plural && (demanded || things > 1))
}

// agreed returns the field that all the words agree on, as in "Assigned core" and
// "Execution time (WCET)". It ranks just below its best word.
func agreed(words []string) alias {
	for field := Arrival; field < Fields; field++ {
		best, agree := 0, field != Name && field != Job
		for _, word := range words {
			if found := byKey()[word]; found.field != field {
				agree = agree && has(companions[field], word)
			} else if len(word) > 2 && (best == 0 || found.rank < best) {
				best = found.rank
			}
		}
		if agree && best != 0 {
			return alias{field, best + 1}
		}
	}
	// "Depends on task IDs" says no more than "Depends on".
	if last := len(words) - 1; last > 1 && has(orderCompanions, words[last]) {
		if found := byKey()[strings.Join(words[:last], "")]; found.listsTasks() {
			return alias{found.field, found.rank + 1}
		}
	}
	return alias{}
}
