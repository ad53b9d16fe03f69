// Command asm writes the assembly of package restarts. It is a module of its own, so
// that users of the scheduler do not depend on avo.
//
// Each kernel is written once, in kernels.go, from the operations in vectors.go, which
// AVX2 and AVX-512 spell differently. The assembly names Go's fields and constants
// through go_asm.h. Operands are in Go's order: the destination is last.
package main

import (
	"log"
	"os"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

func main() {
	g := &generator{Context: build.NewContext()}
	g.ConstraintExpr("!purego")
	for _, g.evex = range []bool{false, true} {
		g.choose()
		g.place()
		g.claim()
		g.clamp()
		g.blame()
	}
	if err := g.write("../kernels_amd64.s"); err != nil {
		log.Fatal(err)
	}
}

func (g *generator) write(path string) error {
	file, err := g.Result()
	if err != nil {
		return err
	}
	file.Includes = append(file.Includes, "go_asm.h")
	if err := pass.Compile.Execute(file); err != nil {
		return err
	}
	text, err := printer.NewGoAsm(printer.Config{Name: "go generate"}).Print(file)
	if err != nil {
		return err
	}
	return os.WriteFile(path, text, 0o666)
}
