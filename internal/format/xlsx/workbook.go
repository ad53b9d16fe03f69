// Package xlsx turns the sheets of an Excel workbook into comma-separated text, for
// package table to read. Line N of the text is row N of the sheet.
//
// It uses only archive/zip and encoding/xml. The usual library, excelize, fills 1.3 MB
// of tables whenever a program that links it starts (GODEBUG=inittrace=1 shows it).
// That takes 2.5 ms, and would slow every small run of the command by a quarter.
package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

// MaxSize limits what is unzipped from a workbook, and the text of its sheets.
const MaxSize = 256 << 20

var errLarge = errors.New("unzipped, the workbook passes the limit of 256 MiB; save the sheet as CSV")

// A Workbook is an open workbook.
type Workbook struct {
	Sheets []Sheet

	parts    map[string]*zip.File // by path, in lower case
	unzipped uint64
	written  int // bytes of text, in all sheets
	strings  []string
	formats  []numberFormat // by style
	from1904 bool           // days count from 1904, as on old Macs
}

// A Sheet is a grid of cells.
type Sheet struct {
	Name   string
	Hidden bool

	part string
}

// Open reads the list of sheets, and what they share.
func Open(data string) (*Workbook, error) {
	archive, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged or cut off: %w", err)
	}
	w := &Workbook{parts: make(map[string]*zip.File)}
	for _, file := range archive.File {
		w.parts[partKey(file.Name)] = file
	}
	links, err := w.links("")
	book := links.ofType("officeDocument")
	if err == nil && !strings.HasSuffix(book, "workbook.xml") {
		err = errors.New("the file is a zip archive, and not an Excel workbook; unzip it, or save it as .xlsx or CSV")
	}
	if err != nil {
		return nil, err
	}
	if links, err = w.links(book); err != nil {
		return nil, err
	}
	if err := w.readSheetList(book, links); err != nil {
		return nil, err
	}
	if err := w.readStrings(links.ofType("sharedStrings")); err != nil {
		return nil, err
	}
	return w, w.readStyles(links.ofType("styles"))
}

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// An element is an XML element that has just begun.
type element struct {
	xml.StartElement
	parent string
}

func (e element) attribute(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (e element) isSet(name string) bool {
	return e.attribute(name) == "1" || e.attribute(name) == "true"
}

// A visitor is told of each element as it begins, and of the text directly inside it as it ends.
type visitor struct {
	begin func(e element) error
	end   func(name, parent string, text []byte) error
}

// walk reads one part of the archive as a stream. A part with no name is empty.
func (w *Workbook) walk(part string, v visitor) error {
	if part == "" {
		return nil
	}
	file := w.parts[partKey(part)]
	if file == nil {
		return fmt.Errorf("the workbook is damaged: it lacks %.80q", part)
	}
	// Package zip refuses a part that is longer than it claims to be.
	if w.unzipped += min(file.UncompressedSize64, MaxSize+1); w.unzipped > MaxSize {
		return errLarge
	}
	stream, err := file.Open()
	if err == nil {
		defer stream.Close()
		err = v.run(stream)
	}
	if err != nil && err != errLarge {
		return fmt.Errorf("the workbook is damaged: in %.80q: %w", part, err)
	}
	return err
}

func (v visitor) run(stream io.Reader) error {
	const mostDepth = 100
	source := &tokenLimit{stream: stream}
	decoder := xml.NewDecoder(source)
	open := []string{""}
	var text []byte
	for {
		source.sinceToken = 0
		token, err := decoder.RawToken()
		switch t := token.(type) {
		case xml.StartElement:
			if v.begin != nil {
				err = v.begin(element{t, open[len(open)-1]})
			}
			open, text = append(open, t.Name.Local), text[:0]
		case xml.CharData:
			text = append(text, t...)
		case xml.EndElement:
			if len(open) == 1 || open[len(open)-1] != t.Name.Local {
				return fmt.Errorf("</%.40s> closes nothing", t.Name.Local)
			}
			if open = open[:len(open)-1]; v.end != nil {
				err = v.end(t.Name.Local, open[len(open)-1], text)
			}
		}
		switch {
		case len(open) > mostDepth:
			return errors.New("its elements are nested too deeply")
		case err == io.EOF && len(open) > 1:
			return io.ErrUnexpectedEOF
		case err == io.EOF:
			return nil
		case err != nil:
			return err
		}
	}
}

// A tokenLimit stops one huge tag, whose attributes would take many times its size in memory.
type tokenLimit struct {
	stream     io.Reader
	sinceToken int
}

func (l *tokenLimit) Read(p []byte) (int, error) {
	const longestToken = 1 << 20
	if l.sinceToken > longestToken {
		return 0, errors.New("a tag or a text is longer than 1 MiB")
	}
	n, err := l.stream.Read(p)
	l.sinceToken += n
	return n, err
}

// A link leads from one part of the archive to another.
type link struct{ kind, target string }

// links are by ID.
type links map[string]link

func (all links) ofType(kind string) (target string) {
	for _, l := range all {
		if l.kind == kind {
			target = max(target, l.target) // the same one each time, if a damaged file has two
		}
	}
	return target
}

// links reads the links from a part, or with no name those of the whole archive.
func (w *Workbook) links(part string) (links, error) {
	folder, name := path.Split(part)
	list := folder + "_rels/" + name + ".rels"
	found := make(links)
	if w.parts[partKey(list)] == nil {
		return found, nil
	}
	return found, w.walk(list, visitor{begin: func(e element) error {
		target := e.attribute("Target")
		if !path.IsAbs(target) {
			target = path.Join(folder, target)
		}
		found[e.attribute("Id")] = link{path.Base(e.attribute("Type")), target}
		return nil
	}})
}

func (w *Workbook) readSheetList(book string, links links) error {
	return w.walk(book, visitor{begin: func(e element) error {
		switch e.Name.Local {
		case "workbookPr":
			w.from1904 = w.from1904 || e.isSet("date1904")
		case "sheet":
			if l := links[e.attribute("id")]; l.kind == "worksheet" {
				hidden := e.attribute("state") != "" && e.attribute("state") != "visible"
				w.Sheets = append(w.Sheets, Sheet{e.attribute("name"), hidden, l.target})
			}
		}
		return nil
	}})
}

// readStrings reads the texts that cells refer to by number.
func (w *Workbook) readStrings(part string) error {
	var joined []byte
	return w.walk(part, visitor{end: func(name, parent string, text []byte) error {
		switch {
		case isText(name, parent):
			joined = append(joined, text...)
		case name == "si":
			w.strings = append(w.strings, string(joined))
			joined = joined[:0]
		}
		return nil
	}})
}

// isText tells a cell's text from the guide to its pronunciation.
func isText(name, parent string) bool { return name == "t" && parent != "rPh" }
