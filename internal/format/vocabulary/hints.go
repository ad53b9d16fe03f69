package vocabulary

import (
	"slices"
	"strings"
	"sync"

	"github.com/myopic-sched/myopic/internal/format/suggest"
)

// A Hint is what one word of a name suggests, when the name as a whole means no field.
type Hint uint32

// The hints. A name may give several.
const (
	// These say that the field constrains nothing.

	Record  Hint = 1 << iota // what once happened, or was worked out: "Last run", "Slack"
	Remark                   // text for people: "Release notes", "Machine owner"
	Measure                  // a number that is no time: "Story points", "File size"

	// These say that it may.

	Arrives
	Lasts
	Due
	Ends // may be a deadline, or only what a plan once said
	Repeats
	Varies // jitter
	Pinned // to a time
	Extra  // time around the task's own: set-up, cooling, travel
	Runs   // where
	Holds  // equipment, which two tasks may not use at once
	Locks  // the same, and beyond doubt
	Shares
	Apart // the task overlaps no other, or none of a group
	Counts
	Draws // on a pool
	Ordered
	Staged   // in steps
	Manner   // how it is run; the cells may say "serial"
	Switch   // whether it is run at all
	Unstated // something that the model lacks
	Harmless = Record | Remark | Measure
)

// hintWords are in the singular. Those of other languages are the commonest only.
var hintWords = []struct {
	hint  Hint
	words string
}{
	{Record, `actual measured observed average avg mean median stddev std stdev variance percentile p50 p90 p95 p99 last
		previous history historical baseline created updated modified changed edited added opened closed resolved reported
		logged entered recorded reviewed completed finished started ended spent timestamp ran miss missed met slack laxity
		float lateness tardiness turnaround response wcrt bcrt wcct hyperperiod utilization utilisation util load
		processed executions result outcome passed failed failure flaky timeout optimistic pessimistic remaining`},
	{Remark, `note comment description desc remark reason owner author contact manager lead assignee assigned responsible
		reviewer maintainer requester customer client vendor supplier team url link ticket status version type kind category
		colour color priority prio criticality email phone command cmd script path file`},
	{Measure, `price cost budget point score rank weight value revenue profit penalty line loc size length height depth
		diameter thickness qty quantity count total amount percent pct ratio coverage year id no nr number index code
		build revision rev retry attempt assertion test case temperature temp speed risk severity level stack rom flash`},
	{Arrives, `arrival arrive release offset ready available availability earliest start begin open from received
		freigabe ankunft beginn début debut arrivée inicio llegada inizio начало`},
	{Lasts, "duration wcet execution runtime hour minute second day dauer durée duración durata"},
	{Due, `deadline due ddl cutoff sla expiry expire expiration promised promise frist fällig fälligkeit faellig
		liefertermin termin échéance echeance délai plazo vencimiento scadenza prazo entrega срок дедлайн 納期 期限 截止时间 截止日期`},
	{Ends, `end finish latest until till by within target deliver delivery ship shipping dispatch needed close
		limit latency ende fin`},
	{Repeats, "period periode période periodo período период 周期 cycle every recurrence repeat hz frequency freq zyklus"},
	{Varies, "jitter tolerance"},
	{Pinned, "fixed exact exactly appointment slot"},
	{Extra, `setup changeover cleanup cleaning teardown warmup cooldown cooling curing drying prep preparation overhead
		switch switching travel transfer transport loading unloading delay lag gap buffer separation blocking suspension
		wait rüstzeit ruestzeit`},
	{Runs, `processor affinity core cpu machine node host runner agent executor server ecu station workstation cell
		maschine prozessor máquina`},
	{Holds, `tool tooling equipment fixture device rig bench instrument room oven mold mould die crane vehicle robot
		operator worker technician crew database db port bus peripheral channel dut board chamber gpu license licence
		werkzeug`},
	{Locks, "resource exclusive mutex semaphore lock locked ressource recurso ресурс"},
	{Shares, "shared"},
	{Apart, `serial serialize serialized sequential alone solo isolated isolation exclusively exclusion exclude conflict
		incompatible overlap concurrent concurrency parallel parallelizable singleton antiaffinity`},
	{Counts, "parallelism thread core cpu processor vcpu node slot ntask gang"},
	{Draws, `memory mem ram vram rss heap disk gpu license licence token worker people person staff crew operator
		headcount manpower labor labour power kw watt bandwidth connection demand capacity pool need require required use`},
	{Ordered, `after before parent child children dep edge dag chain upstream downstream vorgänger nachfolger
		prédécesseur prédécesseurs predecesora`},
	{Staged, "stage step sequence seq order phase wave routing position reihenfolge"},
	{Manner, "mode tag label marker flag option attribute run execution scheduling constraint restriction"},
	{Switch, "enabled enable disabled skip skipped optional"},
	{Unstated, `strict strictly repetition iteration copies instance replica calendar shift window blackout downtime
		holiday outline branching conditional alternative`},
}

// misspelt are the words that still give their hint with a slip in them, or inside a longer word.
var misspelt = []struct {
	hint  Hint
	words []string
}{
	{Arrives, []string{"arrival", "release", "offset"}},
	{Lasts, []string{"duration", "wcet", "execution", "runtime"}},
	{Due, []string{"deadline", "duedate"}},
	{Repeats, []string{"period"}},
	{Varies, []string{"jitter"}},
	{Extra, []string{"setup", "changeover", "teardown", "cooldown", "warmup", "cleanup", "leadtime"}},
	{Runs, []string{"processor", "affinity", "runson"}},
	{Locks, []string{"exclusive", "mutex", "resource", "semaphore", "criticalsection"}},
	{Shares, []string{"shared"}},
	{Ordered, []string{"predecessor", "successor", "precedence", "depends", "dependency", "prerequisite"}},
}

var hintByWord = sync.OnceValue(func() map[string]Hint {
	index := make(map[string]Hint, 512)
	for _, entry := range hintWords {
		for word := range strings.FieldsSeq(entry.words) {
			index[word] |= entry.hint
		}
	}
	return index
})

// Hints returns what the words of the name suggest, one by one.
func (m *Meaning) Hints() (hints Hint) {
	for _, word := range m.Words {
		found, known := hintByWord()[word]
		for _, plural := range []string{"s", "es"} {
			if !known && len(word) > 3 {
				found, known = hintByWord()[strings.TrimSuffix(word, plural)]
			}
		}
		hints |= found
	}
	whole := strings.Join(m.Words, "")
	if strings.Contains(whole, "leadtime") {
		hints &^= Remark // no person
	}
	for _, entry := range misspelt {
		nearest, isNear := suggest.Nearest(m.Key, entry.words)
		isInside := slices.ContainsFunc(entry.words, func(word string) bool { return strings.Contains(whole, word) })
		if isInside && !strings.Contains(whole, "independ") || isNear && m.Key[0] == nearest[0] {
			hints |= entry.hint
		}
	}
	return hints
}

// Has reports whether h has any of the given hints.
func (h Hint) Has(hints Hint) bool { return h&hints != 0 }

// Says reports whether the name has any of the words, which have spaces between them.
func (m *Meaning) Says(words string) bool {
	return slices.ContainsFunc(m.Words, func(word string) bool { return has(" "+words+" ", word) })
}
