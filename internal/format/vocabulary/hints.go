package vocabulary

import (
	"cmp"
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
		processed executions result outcome passed failed failure flaky timeout optimistic pessimistic remaining
		approved done progress acet prev old since`},
	{Remark, `note comment description desc remark reason owner author contact manager lead assignee assigned responsible
		reviewer maintainer requester customer client vendor supplier team url link ticket status version type kind category
		colour color priority prio criticality email phone command cmd script path file
		user who creator reporter submitter department component module package subsystem suite class epic sprint milestone
		project product region country city address language family title summary subject topic info text doc
		documentation purpose rationale ref reference issue bug commit branch repo repository hash sha asil sil dal
		developer dev engineer tester analyst designer writer editor approver sponsor stakeholder coordinator supervisor
		poc dri squad dept division org company folder directory dir source origin feature theme goal flaw todo fixme
		bemerkung kommentar notiz beschreibung verantwortlich priorität remarque commentaire responsable priorité nota
		comentario descripción prioridad`},
	{Measure, `price cost budget point score rank weight value revenue profit penalty line loc size length height depth
		diameter thickness qty quantity count total amount percent pct ratio coverage year id no nr number index code
		build revision rev retry attempt assertion test case temperature temp speed risk severity level stack rom flash
		width volume mass kg mm cm km area distance age zip postcode floor page row seed importance urgency complexity
		rating grade vote star fee rate salary wage margin discount tax eur usd gbp probability dlc payload byte
		lat lon latitude longitude sku serialno pid uid w wj nice`},
	{Arrives, `arrival arrive release offset ready available availability earliest start begin open from received
		freigabe ankunft beginn début debut arrivée inicio llegada inizio начало`},
	{Lasts, "duration wcet execution runtime hour minute second day dauer durée duración durata"},
	{Due, `deadline due ddl cutoff sla expiry expire expiration promised promise frist fällig fälligkeit faellig
		liefertermin termin échéance echeance délai plazo vencimiento scadenza prazo entrega срок дедлайн 納期 期限 截止时间 截止日期`},
	{Ends, `end finish latest until till by within target deliver delivery ship shipping dispatch needed close
		limit latency left ttl ende fin`},
	{Repeats, "period periode période periodo período период 周期 cycle every recurrence repeat hz frequency freq zyklus"},
	{Varies, "jitter tolerance"},
	{Pinned, "fixed exact exactly appointment slot"},
	{Extra, `setup changeover cleanup cleaning teardown warmup cooldown cooling rest curing drying prep preparation overhead
		switch switching travel transfer transport loading unloading delay lag gap buffer separation blocking suspension
		wait rüstzeit ruestzeit`},
	{Runs, `processor affinity core cpu machine node host runner agent executor server ecu station workstation cell
		lane queue anlage maschine prozessor máquina`},
	{Holds, `tool tooling equipment fixture device rig bench instrument room oven mold mould die crane vehicle robot
		operator worker technician crew database db port bus peripheral channel dut board chamber gpu license licence
		surgeon doctor nurse teacher instructor speaker presenter driver pilot truck van forklift kiln furnace press lathe
		mill printer scanner antenna telescope microscope camera radio spi i2c uart adc dma pump tank reactor dock bay berth
		runway court venue theatre theater simulator emulator testbed sandbox werkzeug raum`},
	{Locks, "resource exclusive mutex semaphore lock locked ressource recurso ресурс"},
	{Shares, "shared"},
	{Apart, `serial serialize serialized sequential alone solo isolated isolation exclusively exclusion exclude conflict
		incompatible overlap concurrent concurrency parallel parallelizable threadsafe singleton antiaffinity`},
	{Counts, "parallelism thread core cpu processor vcpu machine node slot ntask gang ranks mpi"},
	{Draws, `memory mem ram vram rss heap disk gpu license licence token worker people person staff crew operator
		headcount manpower labor labour power kw watt bandwidth connection demand capacity pool need require required use`},
	{Ordered, `after before parent child children dep edge dag chain upstream downstream vorgänger nachfolger
		prédécesseur prédécesseurs predecesora`},
	{Staged, "stage step sequence seq order phase wave routing position reihenfolge"},
	{Manner, "mode tag label marker flag option attribute run execution scheduling"},
	{Switch, "enabled enable disabled skip skipped optional"},
	{Unstated, `strict strictly repetition iteration copies instance replica calendar shift window blackout downtime
		holiday outline branching conditional alternative constraint restriction`},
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

// HintOf returns what one word in lower case suggests, in the singular or the plural.
func HintOf(word string) Hint {
	hints := hintByWord()
	stem, isPlural := strings.CutSuffix(word, "s")
	if hints[word] != 0 || !isPlural || len(word) <= 3 {
		return hints[word]
	}
	return cmp.Or(hints[stem], hints[strings.TrimSuffix(stem, "e")], hints[strings.TrimSuffix(stem, "ie")+"y"])
}

// Hints returns what the words of the name suggest.
func (m *Meaning) Hints() (hints Hint) {
	for _, word := range m.Words {
		hints |= HintOf(word)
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
	return m.weigh(hints)
}

// weigh drops the harmless hints that the rest of the name outweighs. "Release notes"
// are notes, but a "Customer due date" is a due date and a "File lock" is a lock.
func (m *Meaning) weigh(hints Hint) Hint {
	const (
		binding = Arrives | Due | Ends | Varies | Extra | Runs | Holds | Locks | Apart | Counts | Ordered | Unstated
		places  = Runs | Holds | Locks
	)
	head := m.head()
	switch {
	case hints.Has(binding) && !HintOf(head).Has(Remark|Measure),
		hints.Has(places) && has(" type kind ", head),
		hints.Has(Locks|Shares) && has(" file path folder ", head):
		hints &^= Remark | Measure
	case head == "size" && m.Says("team group"):
		hints = Draws
	}
	isPast := m.Says("actual miss misses missed met previous baseline old")
	switch {
	case m.Key == "last" && m.Says("day date"):
		hints = Due
	case m.Says("must possible allowed permitted acceptable"):
		hints &^= Record | Remark
	case !isPast && (hints.Has(Due) || m.Says("setup changeover teardown cleanup")):
		hints &^= Record
	}
	return hints
}

// head returns the word that says what kind of thing the name is: the last, or that
// before a preposition.
func (m *Meaning) head() (head string) {
	for _, word := range m.Words {
		switch {
		case has(" of for on to by after before at in per ", word) && head != "":
			return head
		case !has(" name names s ", word) && !has(fillerWords, word) && word[0] > '9':
			head = word
		}
	}
	return head
}

// Has reports whether h has any of the given hints.
func (h Hint) Has(hints Hint) bool { return h&hints != 0 }

// Says reports whether the name has any of the words, which have spaces between them.
func (m *Meaning) Says(words string) bool {
	return slices.ContainsFunc(m.Words, func(word string) bool { return has(" "+words+" ", word) })
}
