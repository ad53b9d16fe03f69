package format_test

import (
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/internal/format"
)

const (
	jobShop   = "# two jobs\n2 2\n0 3 1 4\n1 5 0 6\n"
	taillard  = "Nb of jobs, Nb of Machines, Time seed\n2 2 77\nTimes\n3 4\n5 6\nMachines\n1 2\n2 1\n"
	patterson = "3 1\n4\n0 0 2 2 3\n5 3 0\n6 2 0\n"
	psplib    = `************************************************************************
file with basedata            : tiny.bas
************************************************************************
projects                      :  1
jobs (incl. supersource/sink ):  3
horizon                       :  11
RESOURCES
  - renewable                 :  1   R
  - nonrenewable              :  1   N
  - doubly constrained        :  0   D
************************************************************************
PROJECT INFORMATION:
pronr.  #jobs rel.date duedate tardcost  MPM-Time
    1      1      0        6        1        6
************************************************************************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          0
   3        1          0
************************************************************************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  N 1
------------------------------------------------------------------------
  1      1     0       0    0
  2      1     5       3    4
  3      1     6       2    4
************************************************************************
RESOURCEAVAILABILITIES:
  R 1  N 1
    4    8
************************************************************************
`
)

func TestJobShops(t *testing.T) {
	const want = "[0 1]; J1.1 0+3 @0; J1.2 0+4 @1 ^J1.1; J2.1 0+5 @1; J2.2 0+6 @0 ^J2.1"
	o := format.Options{Format: "jobshop"}
	checkSamples(t, []sample{
		{name: "by its first lines", text: jobShop, want: want},
		{name: "a description, and rows that wrap", text: "A small shop\r\n2 2\r\n0 3\r\n1 4\r\n1 5 0 6", options: o, want: want},
		{name: "matrices", text: taillard, options: o, want: "[1 2]; J1.1 0+3 @1; J1.2 0+4 @2 ^J1.1; J2.1 0+5 @2; J2.2 0+6 @1 ^J2.1"},
		{name: "as an open order", text: "1 2\n0 3 1 4\n", options: independent, want: "[0 1]; J1.1 0+3 @0; J1.2 0+4 @1", warning: "may break it"},

		{name: "cut off", text: strings.TrimSuffix(jobShop, " 0 6\n"), options: o, refusal: "line 4: the last job has 1 operations"},
		{name: "half a pair", text: "1 2\n0 3 1\n", options: o, refusal: "line 2: the row has 3 numbers"},
		{name: "an unknown machine", text: "1 2\n0 3 7 4\n", options: o, refusal: "line 2: machine 7 does not exist"},
		{name: "flexible", text: "1 2 1.5\n1 2 1 3 2 4\n", options: o, refusal: "a flexible job shop is not read"},
		{name: "two shops", text: jobShop + jobShop, options: o, refusal: "a file holds one job shop"},
	})
}

func TestProjects(t *testing.T) {
	const want = "[0 1 2]; 1 0+0; 2 0+5 R1:3/4 ^1; 3 0+6 R1:2/4 ^1"
	rcp := format.Options{Format: "rcp"}
	changed := func(text, from, to string) string { return strings.Replace(text, from, to, 1) }
	checkSamples(t, []sample{
		{name: "Patterson", text: patterson, options: rcp, want: want},
		{name: "PSPLIB", text: psplib, want: want},

		{name: "an unknown successor", text: changed(patterson, "2 2 3", "2 2 4"), options: rcp, refusal: "line 3: activity 1 has the unknown successor 4"},
		{name: "a circle", text: changed(patterson, "5 3 0", "5 3 1 1"), options: rcp, refusal: `"1" before "2" before "1"`},
		{name: "cut off", text: patterson[:len(patterson)-3], options: rcp, refusal: "is it cut off?"},
		{name: "several modes", text: changed(psplib, "   2        1", "   2        3"), refusal: "line 19: activity 2 has several modes"},
		{name: "a resource that runs out", text: changed(psplib, "4    8", "4    7"), refusal: "use up more of N1"},
	})
}
