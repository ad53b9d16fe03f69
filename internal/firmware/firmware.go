// Package firmware writes a table that repeats as a self-contained C99 header.
package firmware

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/myopic-sched/myopic/kernel"
)

// WriteHeader writes the schedule s of the valid problem p. It refuses one that
// the checker does not pass as a table that repeats.
func WriteHeader(w io.Writer, p *kernel.Problem, s kernel.Schedule) error {
	if violations := kernel.CheckRepeating(p, s); violations != nil {
		return violations[0]
	}
	h := header{out: bufio.NewWriter(w), p: p, table: newTable(p, s)}
	h.preamble()
	h.enumerations()
	h.types()
	h.taskNames()
	h.tables()
	h.printf("\n#endif\n")
	return h.out.Flush()
}

type header struct {
	out *bufio.Writer
	p   *kernel.Problem
	table

	tasks, processors, resources []string // their identifiers
}

func (h *header) printf(format string, args ...any) { fmt.Fprintf(h.out, format, args...) }

func (h *header) preamble() {
	h.printf(`/* A table that repeats, written by myopic solve --format c. Every time is in ticks. */
#ifndef MYOPIC_TABLE_H
#define MYOPIC_TABLE_H

#include <stddef.h>
#include <stdint.h>

/* The length of a tick, in the unit of the input. */
`)
	unit := h.p.Unit
	h.printf("#define MYOPIC_TICK %s\n", literal(strings.TrimSpace(unit.Format(1)+" "+unit.Name)))
	if numerator, denominator, known := tickInSeconds(unit); known {
		h.printf("/* The same in seconds, as a fraction. */\n")
		h.printf("#define MYOPIC_TICK_NUMERATOR %s\n", constant(numerator))
		h.printf("#define MYOPIC_TICK_DENOMINATOR %s\n", constant(denominator))
	}
	h.printf("\n/* The table starts again after this many ticks. */\n")
	h.printf("#define MYOPIC_ROUND %s\n\n", constant(h.p.Cycle.Length))
	h.printf("#define MYOPIC_TASKS %d\n", len(h.p.Cycle.Series))
	h.printf("#define MYOPIC_PROCESSORS %d\n", len(h.p.Processors))
}

// tickInSeconds returns a fraction in its lowest terms, if the unit is one of time.
func tickInSeconds(unit kernel.Unit) (numerator, denominator int64, known bool) {
	const secondsInDay = 86400 // a whole number of every unit
	for numerator = 1; numerator <= secondsInDay; numerator++ {
		if secondsInDay%numerator != 0 {
			continue
		}
		if denominator, known = unit.Ticks(numerator, 0); known {
			return numerator, denominator, true
		}
	}
	return 0, 0, false
}

func (h *header) enumerations() {
	var tasks, resources []string
	for _, series := range h.p.Cycle.Series {
		tasks = append(tasks, series.Name)
	}
	h.tasks = h.enumeration("myopic_task", tasks)
	h.processors = h.enumeration("myopic_processor", h.p.Processors)
	if len(h.holdings) == 0 {
		return
	}
	for _, r := range h.p.Resources {
		resources = append(resources, r.Name)
	}
	h.resources = h.enumeration("myopic_resource", resources)
}

func (h *header) enumeration(tag string, names []string) (members []string) {
	members = identifiers(strings.ToUpper(tag)+"_", names)
	h.printf("\nenum %s {\n    %s\n};\n", tag, strings.Join(members, ",\n    "))
	return members
}

func (h *header) types() {
	h.printf("\n/* This holds a start plus a duration. */\n")
	h.printf("typedef %s myopic_ticks;\n", unsignedType(2*uint64(h.p.Cycle.Length)))
	if len(h.holdings) > 0 {
		h.printf("\n/* The instance that a job holds of a resource that has several. */\nstruct myopic_holding {\n")
		h.field(unsignedType(uint64(len(h.resources))), "resource", "an enum myopic_resource")
		h.field(unsignedType(kernel.MaxInstances), "instance", "from 0")
		h.printf("};\n")
	}
	h.printf("\n/* One job on one processor. */\nstruct myopic_entry {\n")
	h.field("myopic_ticks", "start", "from the start of the round, and below MYOPIC_ROUND")
	h.field("myopic_ticks", "duration", "it may run on into the next round")
	h.field(unsignedType(uint64(len(h.tasks))), "task", "an enum myopic_task")
	h.field(h.typeOf(func(e entry) int64 { return e.job }), "job", "which of the task's jobs in a round, from 0")
	h.field(h.typeOf(func(e entry) int64 { return e.firstRound }), "first_round",
		"skip the entry until this round, counting from 0")
	if h.wide {
		h.field(h.typeOf(func(e entry) int64 { return e.rank }), "rank", "which of a wide task's processors, from 0")
	}
	if len(h.holdings) > 0 {
		h.field(h.typeOf(func(e entry) int64 { return e.holdings }), "holding_count", "the length of holdings")
		h.field("const struct myopic_holding", "*holdings", "NULL if there are none")
	}
	h.printf(`};

/* The entries of one processor, in order of start. */
struct myopic_table {
    const struct myopic_entry *entries;
    size_t count;
};
`)
}

func (h *header) field(kind, name, comment string) {
	h.printf("    %-22s /* %s */\n", kind+" "+name+";", comment)
}

// The data lie inside inline functions, so that a file which includes the header
// and does not use them gets neither a copy nor a warning.

func (h *header) taskNames() {
	h.printf("\nstatic inline const char *myopic_task_name(enum myopic_task task)\n{\n")
	h.printf("    static const char *const names[MYOPIC_TASKS] = {\n")
	for _, series := range h.p.Cycle.Series {
		h.printf("        %s,\n", literal(series.Name))
	}
	h.printf("    };\n    return names[task];\n}\n")
}

func (h *header) tables() {
	h.printf("\nstatic inline struct myopic_table myopic_table_of(enum myopic_processor processor)\n{\n")
	if len(h.holdings) > 0 {
		h.printf("    static const struct myopic_holding holdings[] = {\n")
		for _, held := range h.holdings {
			h.printf("        {%s, %d},\n", h.resources[held.Resource], held.Instance)
		}
		h.printf("    };\n")
	}
	arrays := make([]string, len(h.entries))
	for q, entries := range h.entries {
		if len(entries) == 0 {
			arrays[q] = "NULL" // C has no empty array
			continue
		}
		arrays[q] = fmt.Sprintf("entries_%d", q)
		h.printf("    static const struct myopic_entry %s[] = {\n", arrays[q])
		for i := range entries {
			h.entry(&entries[i])
		}
		h.printf("    };\n")
	}
	h.printf("    static const struct myopic_table tables[MYOPIC_PROCESSORS] = {\n")
	for q, entries := range h.entries {
		h.printf("        {%s, %d}, /* %s */\n", arrays[q], len(entries), h.processors[q])
	}
	h.printf("    };\n    return tables[processor];\n}\n")
}

func (h *header) entry(e *entry) {
	h.printf("        {%d, %d, %s, %d, %d", e.start, e.duration, h.tasks[e.series], e.job, e.firstRound)
	if h.wide {
		h.printf(", %d", e.rank)
	}
	switch {
	case e.holdings > 0:
		h.printf(", %d, holdings + %d", e.holdings, e.firstHolding)
	case len(h.holdings) > 0:
		h.printf(", 0, NULL")
	}
	h.printf("},\n")
}
