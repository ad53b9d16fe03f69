// Package yamlfile reads a problem in our own format as YAML, or an nptest job
// set. The text becomes JSON, so both keep the same rules.
package yamlfile

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/jsonfile"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/table"
	"github.com/myopic-sched/myopic/internal/memory"
)

// MaxSize is the limit on a YAML file, in bytes. It is lower than that of other
// formats because the parser is slow, and may need the tree of the whole text.
const MaxSize = 64 << 20

// ErrLarge refuses a file that passes MaxSize. Whoever reads the text checks that.
var ErrLarge = errors.New("the file is larger than the limit of 64 MiB for YAML; JSON and CSV may be 1 GiB")

// Read reads the one problem that text holds.
func Read(text string, o table.Options) (draft.Input, error) {
	converted, err := toJSON(text, pieceSize)
	if err != nil {
		return draft.Input{}, err
	}
	o.TextBytes = int64(len(converted))
	return jsonfile.Read(jsonscan.Scanner{Text: converted, NoColumns: true}, o)
}

func toJSON(text string, pieceSize int) (string, error) {
	if len(text) > pieceSize {
		// A fault in a piece may come of the cutting, so only the whole text can tell.
		if list, found := split(text, pieceSize); found {
			if converted, err := list.toJSON(len(text)); err == nil {
				return converted, nil
			}
		}
	}
	root, err := parse(text)
	if err != nil {
		return "", err
	}
	return newConverter(len(text)).convert(root)
}

// checkTree refuses a text whose tree cannot fit in memory. Each mark may begin a key and a value.
func checkTree(text string) error {
	const markBytes = 600
	marks := 0
	for _, mark := range []string{":", ",", "- ", "-\n", "-\r", "? ", "#"} {
		marks += strings.Count(text, mark)
	}
	if err := memory.Check(int64(marks) * markBytes); err != nil {
		return fmt.Errorf("parsing the YAML whole %w; JSON takes far less, and so does valid YAML "+
			"with each task behind a dash and no anchor among them", err)
	}
	return nil
}

func parse(text string) (*yaml.Node, error) {
	if err := checkTree(text); err != nil {
		return nil, err
	}
	decoder := yaml.NewDecoder(strings.NewReader(text))
	var root *yaml.Node
	for {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case err == io.EOF && root == nil:
			return nil, errors.New("the file is empty")
		case err == io.EOF:
			return root, nil
		case err != nil:
			return nil, syntaxError(err)
		case len(document.Content) == 0 || isNull(document.Content[0]):
		case root != nil:
			return nil, fmt.Errorf("line %d: a second document begins; for several problems, use JSON Lines", document.Line)
		default:
			root = document.Content[0]
		}
	}
}

func syntaxError(err error) error {
	if load, ok := errors.AsType[*yaml.LoadError](err); ok && load.Mark.Line > 0 {
		return fmt.Errorf("line %d: not valid YAML: %s", load.Mark.Line, load.Message)
	}
	return fmt.Errorf("not valid YAML: %w", err)
}

func isNull(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.ShortTag() == "!!null" }

func resolve(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

const maxDepth = 20

// A walker bounds the work that aliases can cause.
type walker struct{ steps int }

func (w *walker) step(n *yaml.Node, depth int) error {
	if w.steps -= 1 + len(n.Value)/16; w.steps < 0 || depth > maxDepth {
		return fmt.Errorf("line %d: values nest too deeply, or aliases repeat too much; write them out, or use JSON", n.Line)
	}
	return nil
}

// pairs returns a mapping's keys and values in turn, with those that << merges in.
func (w *walker) pairs(n *yaml.Node, depth int) ([]*yaml.Node, error) {
	if n.Kind != yaml.MappingNode {
		return nil, fmt.Errorf("line %d: expected fields, such as \"duration: 5\"", n.Line)
	}
	var own, sources []*yaml.Node
	for i := 0; i < len(n.Content); i += 2 {
		key, value := resolve(n.Content[i]), n.Content[i+1]
		if err := w.step(key, depth); err != nil {
			return nil, err
		}
		switch {
		case key.Kind != yaml.ScalarNode:
			return nil, fmt.Errorf("line %d: a field's name must be text", key.Line)
		case key.ShortTag() != "!!merge":
			own = append(own, key, value)
		case resolve(value).Kind == yaml.SequenceNode:
			sources = append(sources, resolve(value).Content...)
		default:
			sources = append(sources, value)
		}
	}
	return w.merge(own, sources, depth)
}

func (w *walker) merge(own, sources []*yaml.Node, depth int) ([]*yaml.Node, error) {
	if sources == nil {
		return own, nil
	}
	has := make(map[string]bool)
	for i := 0; i < len(own); i += 2 {
		has[own[i].Value] = true
	}
	for _, source := range sources {
		if err := w.step(source, depth); err != nil {
			return nil, err
		}
		merged, err := w.pairs(resolve(source), depth+1)
		if err != nil {
			return nil, err
		}
		for i := 0; i < len(merged); i += 2 {
			if !has[merged[i].Value] {
				has[merged[i].Value], own = true, append(own, merged[i], merged[i+1])
			}
		}
	}
	return own, nil
}

// newWalker allows a text of the given size to grow tenfold, and a small one more.
func newWalker(size int) walker { return walker{steps: 1<<20 + 2*size} }
