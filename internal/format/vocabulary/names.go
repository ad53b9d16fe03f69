package vocabulary

import (
	"strings"
	"sync"
)

// aliases are the keys of each field: its clear names, and then ever vaguer ones.
var aliases = [Fields][]string{
	Arrival: {
		`arrival arrive arrives release released offset phase ready readytime earlieststart notbefore availablefrom
		activationtime submit submission availableat readyat releaseat arrivesat startnoearlierthan noearlierthan`,
		"start earliest initialdelay available r a o at ri rj ai oi phi φ",
	},
	Duration: {
		`duration wcet execution exec computation processing runtime burst cputime cpuburst processtime
		dur proctime runningtime computetime`,
		"cost costperparallelism c ci et bt length service budget estimate estimated elapsed walltime",
		"e ei time",
	},
	Deadline: {
		`deadline dl due dueby dueat dueon latestfinish latestend finishby finishbefore completeby notafter
		untildue tilldue todue todeadline untildeadline neededby needby requiredby doneby mustfinishby finishnolaterthan`,
		"d di dj",
	},
	Period:        {"period periodicity interarrival mit cycletime", "t ti interval"},
	Jitter:        {"jitter"},
	ReleaseJitter: {"releasejitter arrivaljitter activationjitter inputjitter releasedelay"},
	StartJitter:   {"startjitter starttolerance jittertolerance allowedjitter toleratedjitter"},
	FixedStart:    {"fixedstart startfixed exactstart muststarton muststartat pinnedstart forcedstart startexactlyat startat startsat"},
	LatestStart:   {"lateststart startby startnolaterthan muststartby startdeadline"},
	Setup:         {"setup setupduration teardown teardownduration cleanup cleanupduration"},
	Lag:           {"lag"},
	Rate:          {"rate frequency freq hz fps framerate updaterate samplerate samplingrate looprate"},
	Name: {
		"name taskname jobname testname stepname activityname",
		"task runnable", "taskid tid", "id identifier pid process", "tasks activity taskno tasknumber activityid",
	},
	Job:       {"job jobid jid", "jobno jobnumber jobindex"},
	Operation: {"operation op operationno operationnumber operationid operationindex opno opid opseq operationsequence"},
	Processor: {
		`processor processors core cores cpu cpus affinity coreid cpuid processorid machine machines
		eligible eligibleprocessors workcenter workcentre`,
		"pe processingelement pinned",
	},
	Width: {"width ncores ncpus nprocs nproc numcores numcpus numprocs vcpus reqcpus alloccpus cpuspertask gangsize"},
	Exclusive: {
		`exclusive exclusiveresource exclusiveresources excl write writes mutex mutexes lock locks semaphore semaphores
		resource resources serialgroup concurrencygroup resourcegroup mutexgroup exclusiongroup exclusivegroup
		lockgroup conflictgroup resourcelock xdistgroup`,
	},
	Shared: {"shared sharedresource sharedresources read reads readonly"},
	After: {
		`after predecessor predecessors pred preds prec precedence precedences depends dependson dependency dependencies
		dep deps prerequisite prerequisites prereq prereqs blockedby waitsfor waitfor runafter runsafter startafter
		startsafter follows precededby triggeredby upstream mustfollow comesafter dependenton`,
		"needs requires previous prev preceding",
	},
	Before: {
		"before successor successors succ succs precedes followedby runbefore runsbefore downstream dependents blocks",
		"next",
	},
	Excludes: {
		`excludes exclusions exclusion mutualexclusions mutualexclusion mutuallyexclusive mutuallyexclusivewith
		conflicts conflictswith incompatiblewith incompatible notwith cannotrunwith cannotoverlap cannotoverlapwith
		mustnotoverlap nooverlap nooverlapwith exclusivewith`,
	},
	Alone: {"alone runalone runsalone mustrunalone runserial"},
	Need:  {"memory mem ram"},
	Note: {
		`note notes comment comments description desc remark remarks details summary title label labels tag tags
		owner author contact team department customer client project category colour color url link ticket
		priority prio importance weight criticality status`,
	},
}

// An alias is what a key means. Ranks are two apart, to leave room for names of several words.
type alias struct {
	field Field
	rank  int
}

func (a alias) listsTasks() bool { return a.field >= After && a.field <= Excludes }

// Vague is the first rank of the names that are only probably right, such as "C" and "Start".
const Vague = 4

// byKey is built on first use, since most problems are read without it.
var byKey = sync.OnceValue(func() map[string]alias {
	index := make(map[string]alias, 512)
	for field, tiers := range aliases {
		for tier, keys := range tiers {
			for key := range strings.FieldsSeq(keys) {
				index[key] = alias{Field(field), 2 * (tier + 1)}
			}
		}
	}
	return index
})

const (
	listCompanions  = " used use required needed held access accessed list id ids name names "
	orderCompanions = " id ids list name names tasks jobs steps step tests activity activities immediate direct on s "
)

// companions may stand beside a field's aliases, and do not change their meaning.
var companions = [Fields]string{
	Arrival:   " first initial i ",
	Duration:  " estimated est expected planned required cpu i test step activity ",
	Deadline:  " hard i ",
	Period:    " activation sampling i ",
	Jitter:    " j i ",
	Rate:      " update sample sampling loop ",
	Processor: " assigned assignment allowed required mapped mapping to on list set id ids no nr num number index name names ",
	Exclusive: listCompanions,
	Shared:    listCompanions + "resource resources lock locks ",
	After:     orderCompanions,
	Before:    orderCompanions,
	Need:      " req request requested required needed ",
	Excludes:  orderCompanions,
}

const (
	// countedThings are what a width counts.
	countedThings = " core cores cpu cpus processor processors procs vcpu vcpus "

	// countingWords make a count of them, as in "Number of cores".
	countingWords = " count num n "

	// demandWords do so only beside a plural: "Required core" names one.
	demandWords = " number no nr of needed need needs required requested req request reserved per "
)

// shorthands are abbreviations of several words.
var shorthands = map[string]string{
	"rmin": "arrival min", "rmax": "arrival max", "amin": "arrival min", "amax": "arrival max",
	"cmin": "cost min", "cmax": "cost max", "bcet": "execution min", "tmin": "period min",
}

// Qualifiers are words that say something of a field and are no part of its key.
const (
	leastWords    = " min minimum best earliest lower lo "
	mostWords     = " max maximum worst latest upper hi "
	relativeWords = " relative rel "
	absoluteWords = " absolute abs "
	fillerWords   = " task job time date datetime timestamp case in bound units clock utc "
	qualifiers    = leastWords + mostWords + relativeWords + absoluteWords + fillerWords
)

// has reports whether a word is in a list that has a space on both sides of each.
func has(list, word string) bool { return word != "" && strings.Contains(list, " "+word+" ") }
