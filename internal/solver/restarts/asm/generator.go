package main

import (
	"fmt"
	"strings"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The shape of a row.
const (
	lanes     = 32
	laneBytes = 2
	rowBytes  = lanes * laneBytes
	rowShift  = 6 // of an index, to make it an offset

	lanesPerBlock = 8 // in 128 bits
)

// A generator emits functions for one instruction set at a time.
type generator struct {
	*build.Context
	evex   bool // AVX-512, rather than AVX2
	labels int
}

// kernel begins a function whose arguments are pointers, and loads them.
func (g *generator) kernel(name string, arguments ...string) []reg.Register {
	if g.evex {
		g.Function(name + "AVX512")
	} else {
		g.Function(name + "AVX2")
	}
	g.Attributes(attr.NOSPLIT)
	g.SignatureExpr(fmt.Sprintf("func(%s *byte)", strings.Join(arguments, ", ")))
	var loaded []reg.Register
	for _, argument := range arguments {
		loaded = append(loaded, g.Load(g.Param(argument), g.GP64()))
	}
	return loaded
}

func (g *generator) leave() {
	g.VZEROUPPER()
	g.RET()
}

// repeat emits a loop that runs count times, which is at least once, and uses count up.
func (g *generator) repeat(name string, count reg.Register, body func()) {
	top := g.label(name)
	body()
	g.DECQ(count)
	g.JNZ(top)
}

// label emits a label that no other has.
func (g *generator) label(name string) op.LabelRef {
	g.labels++
	name = fmt.Sprint(name, g.labels)
	g.Label(name)
	return op.LabelRef(name)
}

// field addresses a field of a Go struct, named as in go_asm.h.
func field(base reg.Register, name string) op.Mem {
	return op.Mem{Base: base, Symbol: op.Symbol{Name: name}}
}

// indexed addresses an element of an array of rows, by the name of a Go constant.
func indexed(base reg.Register, name string) op.Mem {
	return field(base, fmt.Sprintf("const_%s*%d", name, rowBytes))
}

func at(base reg.Register) op.Mem { return op.Mem{Base: base} }

// pointer returns a new register that holds a pointer field, or the start of a slice.
func (g *generator) pointer(base reg.Register, name string) reg.GPVirtual {
	r := g.GP64()
	g.MOVQ(field(base, name), r)
	return r
}

// length returns a new register that holds the length of a slice.
func (g *generator) length(base reg.Register, name string) reg.GPVirtual {
	const lengthOffset = 8
	r := g.GP64()
	g.MOVQ(field(base, name).Offset(lengthOffset), r)
	return r
}

// address returns a new register that points to m.
func (g *generator) address(m op.Mem) reg.GPVirtual {
	r := g.GP64()
	g.LEAQ(m, r)
	return r
}

// nextRow moves pointers on by a row.
func (g *generator) nextRow(pointers ...reg.Register) {
	for _, p := range pointers {
		g.ADDQ(op.U8(rowBytes), p)
	}
}
