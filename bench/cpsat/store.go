package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/myopic-sched/myopic/internal/atomicfile"
)

const runFormat = 1

// A run is one solver's answers to a sample of one family. Each is kept in a file
// of its own, so that it can be taken again alone.
type run struct {
	Format         int
	Family, Solver string
	Version        string // the solver's
	Machine        string
	terms
	Answers []answer
	Known   []answer `json:",omitempty"` // from the literature, or from how a problem was made
}

func (r *run) label() string { return fmt.Sprintf("%s/%d", r.Solver, r.Workers) }

func (r *run) save(folder string) error {
	text, err := json.Marshal(r)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	name := fmt.Sprintf("%s.%s.%d.json", r.Family, r.Solver, r.Workers)
	return atomicfile.WriteBytes(filepath.Join(folder, name), text)
}

// loadRuns returns the runs of a family that a folder holds.
func loadRuns(folder, family string) ([]*run, error) {
	files, err := os.ReadDir(folder)
	if err != nil && !os.IsNotExist(err) {
		return nil, err
	}
	var runs []*run
	for _, file := range files {
		if !strings.HasPrefix(file.Name(), family+".") || filepath.Ext(file.Name()) != ".json" {
			continue
		}
		path := filepath.Join(folder, file.Name())
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		r := new(run)
		if err := json.Unmarshal(text, r); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		if r.Format != runFormat {
			return nil, fmt.Errorf("%s is of format %d, and this program reads %d", path, r.Format, runFormat)
		}
		if r.Family == family {
			runs = append(runs, r)
		}
	}
	return runs, nil
}
