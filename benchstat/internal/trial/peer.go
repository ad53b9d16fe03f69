package main

import (
	"context"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/benchstat/internal/gate"
	"github.com/myopic-sched/myopic/benchstat/internal/workshop"
	"github.com/myopic-sched/myopic/internal/checkout"
	"github.com/myopic-sched/myopic/internal/child"
)

// A peer is the usual way: one "go test -count 10" for each commit, and benchstat.
type peer struct {
	shop      *workshop.Workshop
	benchstat string            // the program
	programs  map[string]string // by commit
	results   map[string]string // the files of this repetition, by commit
}

// measure returns the file of a commit's results. Its samples are as long as the gate's.
func (p *peer) measure(ctx context.Context, commit string) (string, error) {
	if path := p.results[commit]; path != "" {
		return path, nil
	}
	if p.programs[commit] == "" {
		tree, err := p.shop.Checkout.Copy(ctx, commit, p.shop.Scratch)
		if err != nil {
			return "", err
		}
		program := filepath.Join(tree.Root, "sample.test")
		if _, err := tree.Output(ctx, "go", "test", "-c", "-vet=off", "-ldflags=-s -w", "-o", program); err != nil {
			return "", err
		}
		p.programs[commit] = program
	}
	text, err := child.Place{}.Output(ctx, p.programs[commit],
		"-test.run=^$", "-test.bench=.", "-test.count=10", fmt.Sprint("-test.benchtime=", p.shop.Plan.Length))
	if err != nil {
		return "", err
	}
	p.results[commit] = p.programs[commit] + ".txt"
	return p.results[commit], os.WriteFile(p.results[commit], []byte(text+"\n"), 0o666)
}

// changes returns, by benchmark, the changes in time that benchstat calls significant, as fractions.
func (p *peer) changes(ctx context.Context, old, changed string) (map[string]float64, error) {
	args := []string{"-format=csv"}
	for _, commit := range []string{old, changed} {
		path, err := p.measure(ctx, commit)
		if err != nil {
			return nil, err
		}
		args = append(args, path)
	}
	table, err := child.Place{}.Output(ctx, p.benchstat, args...)
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(strings.NewReader(table))
	reader.FieldsPerRecord = -1
	rows, err := reader.ReadAll()
	const changeColumn = 5
	changes := map[string]float64{}
	for _, row := range rows {
		if name, _, _ := strings.Cut(row[0], "-"); slices.Contains(benchmarks, name) && len(row) > changeColumn {
			if percent, err := strconv.ParseFloat(strings.TrimSuffix(row[changeColumn], "%"), 64); err == nil {
				changes[name] = percent / 100
			}
		}
	}
	return changes, err
}

// bisect returns the commits at which benchstat finds a change of more than the gate's threshold, in
// one of the suspects. It would follow most of the commits if it followed every significant change.
func (p *peer) bisect(ctx context.Context, commits []checkout.Commit, suspects []string) ([]string, error) {
	last := len(commits) - 1
	changes, err := p.changes(ctx, commits[0].Hash, commits[last].Hash)
	suspects = slices.DeleteFunc(slices.Clone(suspects), func(name string) bool {
		ratio := 1 + changes[name]
		return max(ratio, 1/ratio) <= 1+gate.DefaultLimits.Time
	})
	if err != nil || len(suspects) == 0 {
		return nil, err
	}
	if last == 1 {
		return []string{commits[last].Hash}, nil
	}
	earlier, err := p.bisect(ctx, commits[:last/2+1], suspects)
	if err != nil {
		return nil, err
	}
	later, err := p.bisect(ctx, commits[last/2:], suspects)
	return append(earlier, later...), err
}
