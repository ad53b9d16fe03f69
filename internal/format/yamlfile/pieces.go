package yamlfile

import (
	"errors"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v4"

	"github.com/myopic-sched/myopic/internal/lazy"
)

// The parser builds a tree of some 50 times the size of its text. This file keeps
// that small, by parsing a long list of tasks a piece at a time. Each piece is put
// behind the text that comes before the list, since that may define anchors.

// pieceSize is about how much of the list is parsed at once, in bytes.
const pieceSize = 1 << 17

// errEntangled says that the pieces do not stand by themselves.
var errEntangled = errors.New("the list cannot be parsed in pieces")

// A splitList is a text that is cut at the lines where some tasks begin.
type splitList struct {
	head, tail string
	pieces     []string
	firstLine  int // of the list
}

var beforeList = lazy.Regexp(`^("?(tasks|jobs|jobset)"?:|---)\s*(\s#.*\s*)?$`)

// split finds a list of tasks that has a dash before each, and is worth cutting.
func split(text string, size int) (list splitList, found bool) {
	start, dash := findList(text)
	if dash == "" || hasOddBreaks(text) {
		return list, false
	}
	list.head = text[:start]
	list.firstLine = strings.Count(list.head, "\n") + 1
	end := start
	for line := range strings.Lines(text[start:]) {
		indent, content := cutIndent(line)
		isItem := strings.HasPrefix(line, dash) && isDash(content)
		if !isItem && len(indent) < len(dash) && !isBlank(content) {
			break
		}
		if isItem && end-start >= max(size, len(list.head)) {
			list.pieces = append(list.pieces, text[start:end])
			start = end
		}
		end += len(line)
	}
	list.pieces = append(list.pieces, text[start:end])
	list.tail = text[end:]
	endsClearly := list.tail == "" || unicode.IsLetter(rune(list.tail[0]))
	return list, len(list.pieces) > 1 && endsClearly
}

// hasOddBreaks reports whether the parser may see lines that do not end in a line feed.
func hasOddBreaks(text string) bool {
	return strings.Count(text, "\r") != strings.Count(text, "\r\n") ||
		strings.Contains(text, "\u0085") || strings.Contains(text, "\u2028") || strings.Contains(text, "\u2029")
}

// findList returns where the first task's line begins, and that line up to its dash.
func findList(text string) (start int, dash string) {
	mayBegin := true
	for line := range strings.Lines(text) {
		indent, content := cutIndent(line)
		if mayBegin && isDash(content) {
			return start, indent + "-"
		}
		if !isBlank(content) {
			mayBegin = indent == "" && beforeList().MatchString(line)
		}
		start += len(line)
	}
	return 0, ""
}

func cutIndent(line string) (indent, content string) {
	content = strings.TrimLeft(line, " ")
	return line[:len(line)-len(content)], content
}

func isDash(content string) bool {
	return len(content) > 1 && content[0] == '-' && strings.IndexByte(" \r\n", content[1]) >= 0
}

func isBlank(content string) bool {
	content = strings.TrimLeft(content, " \t\r\n")
	return content == "" || content[0] == '#'
}

// toJSON converts the text with only its first piece, and adds the others to that list.
func (l *splitList) toJSON(size int) (string, error) {
	omitted := 0
	for _, piece := range l.pieces[1:] {
		omitted += strings.Count(piece, "\n")
	}
	root, list, err := l.parse(l.pieces[0] + strings.Repeat("\n", omitted) + l.tail)
	if err != nil {
		return "", err
	}
	c := newConverter(size)
	c.longList = list
	c.addRest = func(depth int) error {
		defer func() { c.linesOmitted = 0 }()
		for i, piece := range l.pieces[1:] {
			c.linesOmitted += strings.Count(l.pieces[i], "\n")
			_, list, err := l.parse(piece)
			if err != nil {
				return err
			}
			if err := c.items(list, depth); err != nil {
				return err
			}
		}
		return nil
	}
	return c.convert(root)
}

// parse parses the head with a text after it, and finds the list.
func (l *splitList) parse(text string) (root, list *yaml.Node, err error) {
	if root, err = parse(l.head + text); err != nil {
		return nil, nil, err
	}
	for _, n := range append([]*yaml.Node{root}, root.Content...) {
		// An anchor in one piece may be meant for another.
		if n.Kind == yaml.SequenceNode && n.Line == l.firstLine && !hasAnchor(n) {
			return root, n, nil
		}
		if root.Kind != yaml.MappingNode {
			break
		}
	}
	return nil, nil, errEntangled
}

func hasAnchor(n *yaml.Node) bool {
	for _, child := range n.Content {
		if hasAnchor(child) {
			return true
		}
	}
	return n.Anchor != ""
}
