package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/internal/format"
	"github.com/myopic-sched/myopic/internal/format/results"
	"github.com/myopic-sched/myopic/internal/format/textfile"
	"github.com/myopic-sched/myopic/internal/pipeline"
	"github.com/myopic-sched/myopic/kernel"
)

// A batchItem is a line of JSON Lines, and then the answer to it.
type batchItem struct {
	line   textfile.Line
	number int // of the problem, from 1

	text     []byte
	status   kernel.Status
	fault    error
	warnings []string
}

// solveEach answers each line of a file. One worker reads a line, solves it and
// words the result, so a problem stays in one core's cache, and the next can have
// its memory.
func (s *solveRun) solveEach(ctx context.Context, file *format.File, out *resultPrinter) error {
	writer := &batchWriter{format: s.format, columns: results.CSV{
		// The header comes before any problem is known, so it has every column that one may need.
		Wide: true, Periodic: true, Ignored: true,
		Makespan: s.solving.MinimizeMakespan, Lateness: s.solving.MinimizeLateness,
	}}
	out.out.WriteString(writer.header())
	each := s.solving
	each.Workers = 1

	const bytesPerTask = 128
	batch := pipeline.Pipeline[batchItem]{
		Workers: s.reading.Workers,
		Weight:  func(item *batchItem) int { return len(item.line.Text) / bytesPerTask },
		NewWorker: func() func(context.Context, *batchItem) {
			w := &batchWorker{reader: file.NewLineReader(), options: each, writer: writer}
			w.out = bufio.NewWriterSize(&w.texts, outputBuffer)
			return w.answer
		},
	}
	var writeErr error
	err := batch.Run(ctx, numbered(file), func(item *batchItem) bool {
		file.WarnOnce(item.warnings)
		writeErr = out.printNext(item.text, item.status, item.fault)
		return writeErr == nil
	})
	if err = cmp.Or(writeErr, out.flush(), err); s.format == "text" {
		out.printTally()
	}
	return err
}

func numbered(file *format.File) iter.Seq[batchItem] {
	return func(yield func(batchItem) bool) {
		number := 0
		for line := range file.Lines() {
			number++
			if !yield(batchItem{line: line, number: number}) {
				return
			}
		}
	}
}

type batchWorker struct {
	reader  *format.LineReader
	options myopic.Options
	writer  *batchWriter
	out     *bufio.Writer // to texts
	texts   textBlocks
}

func (w *batchWorker) answer(ctx context.Context, item *batchItem) {
	input, err := w.reader.Read(item.line)
	item.warnings = slices.Clone(input.Warnings)
	var result kernel.Result
	if err == nil {
		if result, err = myopic.Solve(ctx, input.Problem, w.options); err != nil {
			err = fmt.Errorf("line %d: %w", item.line.Number, err)
		}
	}
	if err != nil {
		w.writer.fault(w.out, item.number, err)
	} else {
		w.writer.result(w.out, item.number, input, result)
	}
	w.out.Flush()
	item.text = w.texts.take()
	item.status = result.Status
	item.fault = err
}

// textBlocks keeps many short texts in one allocation, until they are printed.
type textBlocks struct {
	open []byte // the text being written, and the room after it
}

func (t *textBlocks) Write(piece []byte) (int, error) {
	if cap(t.open)-len(t.open) < len(piece) {
		t.open = slices.Grow(t.open, max(len(piece), outputBuffer))
	}
	t.open = append(t.open, piece...)
	return len(piece), nil
}

// take returns what was written since it was last called.
func (t *textBlocks) take() []byte {
	text := slices.Clip(t.open)
	t.open = t.open[len(t.open):]
	return text
}
