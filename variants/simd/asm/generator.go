package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A generator emits functions for one instruction set and one width of lane at a time.
type generator struct {
	*build.Context
	evex   bool // AVX-512, rather than AVX2
	wide   bool // lanes of 64 bits, rather than 32
	labels int

	ramp, oneHot, laneBits, laneNumbers, laneDoubles, toSign op.Mem
	laneNumbersWide, toSignWide, slotBits, ceiling           op.Mem
	tailConstants
}

// rampMiddle is where the ramp turns from zeros to ones, in bytes. A load from n
// bytes before it gives a mask whose first n bytes are clear.
const rampMiddle = 256

// oneHotMiddle is where oneHot has its only set word, in bytes.
const oneHotMiddle = 64

func (g *generator) table(name string, entries int, entry func(i int) op.Constant) op.Mem {
	m := g.StaticGlobal(name)
	g.DataAttributes(attr.RODATA | attr.NOPTR)
	for i := range entries {
		g.AppendDatum(entry(i))
	}
	return m
}

func (g *generator) tables() {
	g.ramp = g.table("ramp", 2*rampMiddle/8, func(i int) op.Constant { return op.U64(-uint64(8 * i / rampMiddle)) })
	g.oneHot = g.table("oneHot", 2*oneHotMiddle/8, func(i int) op.Constant {
		if 8*i == oneHotMiddle {
			return op.U64(0xffff)
		}
		return op.U64(0)
	})
	g.laneBits = g.table("laneBits", 16, func(i int) op.Constant { return op.U16(1 << i) })
	g.laneNumbers = g.table("laneNumbers", 64, func(i int) op.Constant { return op.U32(i) })
	g.laneDoubles = g.table("laneDoubles", 64, func(i int) op.Constant { return op.F64(i) })
	g.toSign = g.table("toSign", 32, func(i int) op.Constant { return op.U32(31 - i) })
	g.laneNumbersWide = g.table("laneNumbersWide", 32, func(i int) op.Constant { return op.U64(i) })
	g.toSignWide = g.table("toSignWide", 64, func(i int) op.Constant { return op.U32(31 - i/2) })
	g.slotBits = g.table("slotBits", slotsPerWord, func(i int) op.Constant { return op.U32(1 << i) })
	g.ceiling = g.table("ceiling", 1, func(int) op.Constant { return op.U64(greatestWide) })
	g.tailConstants = g.tailTables()
}

// function begins a function, and loads its arguments.
func (g *generator) function(name, signature string, arguments ...string) []reg.Register {
	g.Function(name)
	g.Attributes(attr.NOSPLIT)
	g.SignatureExpr(signature)
	var loaded []reg.Register
	for _, argument := range arguments {
		loaded = append(loaded, g.Load(g.Param(argument), g.GP64()))
	}
	return loaded
}

func (g *generator) isa() string {
	if g.evex {
		return "AVX512"
	}
	return "AVX2"
}

func (g *generator) laneName() string { return byWidth(g, "Narrow", "Wide") }

// newLabel returns a name that no other label has.
func (g *generator) newLabel(name string) string {
	g.labels++
	return fmt.Sprint(name, g.labels)
}

func to(label string) op.LabelRef { return op.LabelRef(label) }

// field addresses a field of a Go struct, named as in go_asm.h.
func field(base reg.Register, name string) op.Mem {
	return op.Mem{Base: base, Symbol: op.Symbol{Name: name}}
}

// inner addresses a field of a struct that is itself a field.
func inner(outer op.Mem, name string) op.Mem { return field(outer.Base, outer.Symbol.Name+"+"+name) }

func at(base reg.Register, offset int) op.Mem { return op.Mem{Base: base, Disp: offset} }

// load64 returns a new register that holds m.
func (g *generator) load64(m op.Op) reg.GPVirtual {
	r := g.GP64()
	g.MOVQ(m, r)
	return r
}

// address returns a new register that points to m.
func (g *generator) address(m op.Mem) reg.GPVirtual {
	r := g.GP64()
	g.LEAQ(m, r)
	return r
}

// The values of Go's exit type.
const (
	exitFound = iota
	exitExhausted
	exitPaused
	exitOutOfBacktracks
	exitTooShallow
	exitCut
)

// exit emits a label at which the search records why it ends, and leaves.
func (g *generator) exit(label string, progress reg.Register, code int) {
	g.Label(label)
	g.MOVQ(op.U32(code), field(progress, "progress_exit"))
	g.JMP(to("leave"))
}
