package table

import (
	"cmp"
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
	precedence
	ignore  // the user said so
	unknown // nobody said
)

func (r role) String() string {
	return [...]string{"arrival", "duration", "deadline", "period", "jitter", "name", "job",
		"processor", "exclusive", "shared", "precedence", "ignore", "unknown"}[r]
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
	index  int
	header string
	key    string // the header's words, less any unit and qualifiers
	role   role
	rank   int // of several columns with one role, the lowest rank counts
	bound  bound
	origin draft.Origin // of a deadline
	unit   times.Unit
}

// aliases are the keys of each role, by rank. Rank 0 is for the user's choice.
var aliases = map[role][]string{
	arrival:   {"arrival release offset phase ready readytime earlieststart released", "start earliest r a o ri ai oi phi φ"},
	duration:  {"duration wcet execution exec computation processing runtime burst cputime cpuburst processtime", "cost c ci et length service budget", "e time"},
	deadline:  {"deadline dl due duedate dueby latestfinish finishby", "d di"},
	period:    {"period interarrival mit cycletime", "t ti interval"},
	jitter:    {"jitter releasejitter"},
	name:      {"name taskname jobname", "task runnable", "taskid tid", "id identifier pid process"},
	job:       {"job jobid jid"},
	processor: {"processor processors core cores cpu cpus affinity coreid cpuid processorid machine machines eligible eligibleprocessors"},
	exclusive: {"exclusive exclusiveresource exclusiveresources excl write writes mutex mutexes lock locks resource resources"},
	shared:    {"shared sharedresource sharedresources read reads"},
}

type meaning struct {
	role role
	rank int
}

var meanings = func() map[string]meaning {
	byKey := make(map[string]meaning)
	for r, ranks := range aliases {
		for rank, keys := range ranks {
			for key := range strings.FieldsSeq(keys) {
				byKey[key] = meaning{r, rank + 1}
			}
		}
	}
	return byKey
}()

// shorthands are abbreviations of several words.
var shorthands = map[string]string{
	"rmin": "arrival min", "rmax": "arrival max", "amin": "arrival min", "amax": "arrival max",
	"cmin": "cost min", "cmax": "cost max", "bcet": "execution min", "tmin": "period min",
}

// qualifiers are words that say something of a column and are no part of its key.
var qualifiers = map[string]func(*column){
	"min": isLeast, "minimum": isLeast, "best": isLeast, "max": isMost, "maximum": isMost, "worst": isMost,
	"earliest": isLeast, "latest": isMost, "upper": isMost, "lower": isLeast, "bound": isFiller,
	"relative": isRelative, "rel": isRelative, "absolute": isAbsolute, "abs": isAbsolute,
	"task": isFiller, "job": isFiller, "time": isFiller, "case": isFiller, "in": isFiller,
}

func isLeast(c *column)    { c.bound = least }
func isMost(c *column)     { c.bound = most }
func isRelative(c *column) { c.origin = draft.FromArrival }
func isAbsolute(c *column) { c.origin = draft.FromZero }
func isFiller(*column)     {}

// longestHeader keeps prose out of the search for a header.
const longestHeader = 200

// parseHeaders finds what each header means by itself.
func parseHeaders(headers []string) []column {
	words := make([][]string, len(headers))
	lowerEnds := make(map[string]bool)
	for i, header := range headers {
		if len(header) <= longestHeader {
			words[i] = splitRunTogether(splitWords(header))
		}
		lowerEnds[strings.TrimSuffix(joinLower(words[i]), "max")+"min"] = true
	}
	columns := make([]column, len(headers))
	for i, header := range headers {
		c := &columns[i]
		*c = column{index: i, header: header, role: unknown}
		c.classify(c.cutUnit(words[i], lowerEnds[joinLower(words[i])] || endsInBareMin(header)))
	}
	return columns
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
	if _, known := meanings[whole]; !known && !strings.HasPrefix(whole, latestStart) {
		c.key = cmp.Or(c.cutQualifiers(words), whole)
	}
	m, known := meanings[c.key]
	// "Lock time" and "Max cores" are amounts, and name no resource or processor.
	amount := strings.HasSuffix(whole, "time") || c.bound != exact || c.unit != times.None && c.unit != times.Second
	if known && (m.role.isTime() || !amount) {
		c.role, c.rank = m.role, m.rank
	} else if draft.StatesPrecedence(c.key) {
		c.role = precedence
	}
	if !c.role.isTime() && c.role != unknown {
		c.bound, c.unit = exact, times.None // the s of "Resource(s)" is no unit
	}
}

// latestStart begins a header that would otherwise pass for the latest arrival.
const latestStart = "lateststart"

func (c *column) cutQualifiers(words []string) (key string) {
	var plain []string
	for _, word := range words {
		word = strings.ToLower(word)
		plain = append(plain, strings.Fields(cmp.Or(shorthands[word], word))...)
	}
	return strings.Join(slices.DeleteFunc(plain, func(word string) bool {
		qualify, is := qualifiers[word]
		if is {
			qualify(c)
		}
		return is
	}), "")
}
