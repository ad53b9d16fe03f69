package table

import (
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/draft"
)

// aliases are the keys of each role, in tiers from the clearest to the vaguest.
var aliases = map[role][]string{
	arrival: {
		"arrival arrive arrives release released offset phase ready readytime earlieststart notbefore availablefrom activationtime submit submission",
		"start earliest initialdelay r a o at ri ai oi phi φ",
	},
	duration: {
		"duration wcet execution exec computation processing runtime burst cputime cpuburst processtime",
		"cost costperparallelism c ci et bt length service budget estimate estimated", "e ei time",
	},
	deadline: {"deadline dl due dueby latestfinish finishby finishbefore completeby notafter", "d di"},
	period:   {"period periodicity interarrival mit cycletime", "t ti interval"},
	jitter:   {"jitter releasejitter"},
	name:     {"name taskname jobname", "task runnable", "taskid tid", "id identifier pid process", "tasks activity taskno tasknumber"},
	job:      {"job jobid jid", "jobno jobnumber jobindex"},
	processor: {
		"processor processors core cores cpu cpus affinity coreid cpuid processorid machine machines eligible eligibleprocessors",
		"pe processingelement pinned",
	},
	exclusive: {"exclusive exclusiveresource exclusiveresources excl write writes mutex mutexes lock locks semaphore semaphores resource resources"},
	shared:    {"shared sharedresource sharedresources read reads readonly"},
}

// A meaning is what a key says. Ranks are two apart, to leave room for headers of
// several words, and 0 is for the user's choice.
type meaning struct {
	role role
	rank int
}

const secondTier = 4 // the rank

var meanings = func() map[string]meaning {
	byKey := make(map[string]meaning)
	for r, tiers := range aliases {
		for tier, keys := range tiers {
			for key := range strings.FieldsSeq(keys) {
				byKey[key] = meaning{r, 2 * (tier + 1)}
			}
		}
	}
	return byKey
}()

const listCompanions = "used use required needed held access accessed list id ids name names"

// companions may stand beside a role's aliases, and do not change their meaning.
var companions = [...][]string{
	arrival:   strings.Fields("first initial i"),
	duration:  strings.Fields("estimated est expected planned required cpu i"),
	deadline:  strings.Fields("hard i"),
	period:    strings.Fields("activation sampling i"),
	jitter:    strings.Fields("arrival activation j i"),
	processor: strings.Fields("assigned assignment allowed mapped mapping to on list set id ids no nr number index name names"),
	exclusive: strings.Fields(listCompanions),
	shared:    strings.Fields(listCompanions + " resource resources lock locks"),
}

// agreedMeaning returns the role that all the words agree on, as in "Assigned core"
// and "Execution time (WCET)". It ranks just below its best word.
func agreedMeaning(words []string) (meaning, bool) {
	for r := range role(len(companions)) {
		best, agreed := 0, true
		for _, word := range words {
			if m, known := meanings[word]; !known || m.role != r {
				agreed = agreed && slices.Contains(companions[r], word)
			} else if len(word) > 2 && (best == 0 || m.rank < best) {
				best = m.rank
			}
		}
		if agreed && best != 0 {
			return meaning{r, best + 1}, true
		}
	}
	return meaning{}, false
}

// shorthands are abbreviations of several words.
var shorthands = map[string]string{
	"rmin": "arrival min", "rmax": "arrival max", "amin": "arrival min", "amax": "arrival max",
	"cmin": "cost min", "cmax": "cost max", "bcet": "execution min", "tmin": "period min",
}

// qualifiers are words that say something of a column and are no part of its key.
var qualifiers = map[string]func(*column){
	"min": isLeast, "minimum": isLeast, "best": isLeast, "earliest": isLeast, "lower": isLeast, "lo": isLeast,
	"max": isMost, "maximum": isMost, "worst": isMost, "latest": isMost, "upper": isMost, "hi": isMost,
	"relative": isRelative, "rel": isRelative, "absolute": isAbsolute, "abs": isAbsolute,
	"task": isFiller, "job": isFiller, "time": isFiller, "date": isFiller, "case": isFiller, "in": isFiller,
	"bound": isFiller, "units": isFiller, "clock": isFiller,
}

func isLeast(c *column)    { c.bound = least }
func isMost(c *column)     { c.bound = most }
func isRelative(c *column) { c.origin = draft.FromArrival }
func isAbsolute(c *column) { c.origin = draft.FromZero }
func isFiller(*column)     {}
