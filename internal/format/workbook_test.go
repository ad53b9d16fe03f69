package format_test

import (
	"archive/zip"
	"fmt"
	"hash/crc32"
	"html"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/internal/format"
	"github.com/myopic-sched/myopic/internal/format/xlsx"
)

const styles = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0 &quot;ms&quot;"/></numFmts><cellXfs>` +
	`<xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="20"/><xf numFmtId="46"/><xf numFmtId="164"/></cellXfs></styleSheet>`

// styleOf gives the place in styles of each prefix that a cell may have in sheetXML.
var styleOf = map[string]int{"date": 1, "clock": 2, "elapsed": 3, "ms": 4}

// sheetXML writes rows of cells with | between them. A cell is text, a number, a
// style and a number as in date:46391, or XML.
func sheetXML(rows string) string {
	text := "<sheetData>"
	for row := range strings.Lines(rows) {
		text += "<row>"
		for cell := range strings.SplitSeq(strings.TrimSuffix(row, "\n"), "|") {
			style, number, _ := strings.Cut(cell, ":")
			switch {
			case strings.HasPrefix(cell, "<"):
				text += cell
			case styleOf[style] != 0:
				text += fmt.Sprintf(`<c s="%d"><v>%s</v></c>`, styleOf[style], number)
			case strings.Trim(cell, "0123456789.") == "":
				text += "<c><v>" + cell + "</v></c>"
			default:
				text += `<c t="inlineStr"><is><t>` + html.EscapeString(cell) + "</t></is></c>"
			}
		}
		text += "</row>"
	}
	return text + "</sheetData>"
}

// workbookParts takes each sheet's name, and then its XML.
func workbookParts(sheets ...string) map[string]string {
	const link = `<Relationship Id="%s" Type="x/%s" Target="%s"/>`
	parts := map[string]string{"_rels/.rels": fmt.Sprintf(link, "b", "officeDocument", "xl/workbook.xml"), "xl/styles.xml": styles}
	links := fmt.Sprintf(link, "s", "styles", "styles.xml")
	for i := 0; i < len(sheets); i += 2 {
		name, state, _ := strings.Cut(sheets[i], ":")
		parts["xl/workbook.xml"] += fmt.Sprintf(`<sheet name="%s" state="%s" r:id="%[1]s"/>`, name, state)
		parts["xl/"+name+".xml"] = "<worksheet>" + sheets[i+1] + "</worksheet>"
		links += fmt.Sprintf(link, name, "worksheet", name+".xml")
	}
	parts["xl/_rels/workbook.xml.rels"] = links
	return parts
}

// zipped stores the parts. Each sheet claims to be longer than it is by padding.
func zipped(t testing.TB, parts map[string]string, padding uint64) string {
	var file strings.Builder
	archive := zip.NewWriter(&file)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		data := []byte(parts[name])
		size := uint64(len(data))
		header := &zip.FileHeader{Name: name, CRC32: crc32.ChecksumIEEE(data), CompressedSize64: size, UncompressedSize64: size}
		if strings.HasPrefix(parts[name], "<worksheet>") {
			header.UncompressedSize64 += padding
		}
		w, err := archive.CreateRaw(header)
		if err == nil {
			_, err = w.Write(data)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestWorkbookCells(t *testing.T) {
	sheet := func(rows string, more ...string) string {
		return zipped(t, workbookParts("Plan", sheetXML(rows)+strings.Join(more, "")), 0)
	}
	const dated = "Job|Duration|Release|Due\na|elapsed:1.125|date:46391.375|date:46393.708333333336\n"
	checkSamples(t, []sample{
		{name: "titles", text: sheet("Plan for March\n\n|Job|Duration\n|a|2\n"), want: "[0]; a 0+2", warning: "Plan for March"},
		{name: "15 digits", text: sheet("Job|Duration\na|0.30000000000000004\n"), want: "[0]; a 0+0.3"},
		{name: "dates", text: sheet(dated), want: "[0] min; a 0+1620<3360"},
		{name: "times of day", text: sheet("Job|Duration|Release|Due\na|clock:0.0625|clock:0.375|clock:0.5\n"), want: "[0] min; a 0+90<180"},
		{name: "a unit in the format", text: sheet("Job|Duration\na|ms:1.5\n"), want: "[0] ms; a 0+1.5"},
		{name: "a formula", text: sheet("Job|Duration|Due\na|2|<c><f>B2*3</f><v>6</v></c>\n"), want: "[0]; a 0+2<6"},
		{name: "a formula that gives nothing", text: sheet("Job|Duration|Due\na|2|<c t=\"str\"><f>\"\"</f><v></v></c>\n"), want: "[0]; a 0+2"},
		{name: "no value", text: sheet("Job|Duration|Due\na|2|<c><f>B2*3</f><v/></c>\n"), refusal: `line 2, column "Due": the formula "=B2*3"`},
		{name: "no value, unread", text: sheet("Job|Duration|Zeta\na|2|<c><f>B2*3</f></c>\n"), refusal: "saved without their values"},
		{name: "an error", text: sheet("Job|Duration|Lock\na|2|<c t=\"e\"><v>#REF!</v></c>\n"), refusal: "#REF! is the error of a formula"},
		{name: "a total", text: sheet("Job|Duration\na|2\nb|3\nTotal|<c><f>SUM(B2:B3)</f><v>5</v></c>\n"), want: "[0]; a 0+2; b 0+3"},
		{name: "merged", text: sheet("Job|Duration|Lock\na|2|x\nb|3\n", `<mergeCell ref="C2:C3"/>`), want: "[0]; a 0+2 !x; b 0+3 !x"},
	})
	for setting, want := range map[string]string{"0": "2027-01-04 09:00", "1": "2031-01-05 09:00"} {
		parts := workbookParts("Plan", sheetXML(dated))
		parts["xl/workbook.xml"] += `<workbookPr date1904="` + setting + `"/>`
		input, _, err := read(zipped(t, parts, 0), format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := input.Problem.Unit.Instant(0); got != want {
			t.Errorf("with date1904=%s the schedule begins at %s, want %s", setting, got, want)
		}
	}
}

func TestWorkbookSheets(t *testing.T) {
	book := func(sheets ...string) string { return zipped(t, workbookParts(sheets...), 0) }
	first, second := sheetXML("Job|Duration\na|1\nb|1\n"), sheetXML("Job|Duration\nc|2\n")
	const firstRead = "[0]; a 0+1; b 0+1"
	both := book("Jan", first, "Feb", second)
	linked := book("Plan", first, "More", sheetXML("This|That\na|b\n"))
	checkSamples(t, []sample{
		{name: "the one with tasks", text: book("About", sheetXML("Time spent\n"), "Plan", first), want: firstRead, warning: `ignoring sheet "About"`},
		{name: "two", text: both, refusal: `"Jan", "Feb" each have tasks; choose one with --sheet`},
		{name: "by name", text: both, options: format.Options{Sheet: "feb"}, want: "[0]; c 0+2"},
		{name: "by number", text: both, options: format.Options{Sheet: "1"}, want: firstRead},
		{name: "by a wrong name", text: both, options: format.Options{Sheet: "Mar"}, refusal: `the sheets are "Jan", "Feb"`},
		{name: "hidden", text: book("Old:hidden", second, "Plan", first), want: firstRead},
		{name: "order on another", text: linked, refusal: `sheet "More" may state constraints`},
		{name: "and left there", text: linked, options: format.Options{Sheet: "Plan"}, want: firstRead},
		{name: "empty", text: book("Plan", ""), refusal: "no cell to read"},
		{name: "cut off", text: both[:len(both)/2], refusal: "damaged or cut off"},
		{name: "another archive", text: zipped(t, map[string]string{"a.csv": "cost\n1\n"}, 0), refusal: "not an Excel workbook"},
		{name: "too large unzipped", text: zipped(t, workbookParts("Plan", first), xlsx.MaxSize), refusal: "the limit of 256 MiB"},
		{name: "beyond the last cell", text: book("Plan", `<row><c r="ZZZZ1"><v>1</v></c></row>`), refusal: "no cell is called"},
	})
}

// XlsxWriter made the example, with shared strings, styles and a merged title.
const exampleWorkbook = "../../docs/examples/workshop.xlsx"

func TestExampleWorkbook(t *testing.T) {
	book := mustOpen(t, exampleWorkbook, columns("exclusive", "Tool"))
	text := mustOpen(t, strings.TrimSuffix(exampleWorkbook, "xlsx")+"csv", columns("exclusive", "Tool"))
	if got, want := sketch(book.Problem), sketch(text.Problem); got != want || book.Problem.Unit != text.Problem.Unit {
		t.Errorf("the workbook is read as\n%s\nand its text as\n%s", got, want)
	}
}

// FuzzWorkbook varies the XML, since few changes to an archive leave it whole.
func FuzzWorkbook(f *testing.F) {
	f.Add(sheetXML("Plan\nJob|Duration|Release|Due|After\na|elapsed:1.1|date:46391.3|date:46393\nb|ms:2|||a\n"), styles)
	f.Add(sheetXML("Job|Duration|Due\na|2|<c r=\"C2\"><f>B2</f><v>6</v></c>\n")+`<mergeCell ref="A2:A3"/>`, styles)
	f.Fuzz(func(t *testing.T, sheet, styles string) {
		parts := workbookParts("Plan", sheet)
		parts["xl/styles.xml"] = styles
		checkValid(t, zipped(t, parts, 0), format.Options{})
	})
}

func FuzzArchive(f *testing.F) {
	example, err := os.ReadFile(exampleWorkbook)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(string(example))
	f.Add(zipped(f, workbookParts("Plan", sheetXML("Job|Duration\na|1\n")), 0))
	f.Fuzz(func(t *testing.T, file string) { checkValid(t, file, format.Options{}) })
}

// FuzzColumns varies a table together with the flags that say how to read it.
func FuzzColumns(f *testing.F) {
	f.Add("a 1 5\nb 2 6\n", "duration", "2", "deadline", "3")
	f.Add("Job,Op,Machine,Hours,Memory,Zeta\nx,1,m,1,2,E\n,2,n,2,1,S\n\nTotal,,,3\n", "exclusive", "zeta", "job", "1")
	f.Add("ID;Name;Time;After;Date;Due;Notes\n1;a;1h 5m;;4.1.2027;9:00;\n2;b;1d;1SS+2h;5.1.2027;noon;after a\n", "name", "name", "ignore", "7")
	f.Add("Task  Rate (Hz)  WCET (us)  Jitter  Cores\na     60         5          1       2\n", "width", "cores", "start-jitter", "4")
	f.Fuzz(func(t *testing.T, text, field, header, otherField, otherHeader string) {
		o := columns(field, header, otherField, otherHeader)
		o.Processors = 4
		o.Pools = map[string]string{"memory": "4"}
		o.Start = "2027-01-01"
		checkValid(t, text, o)
	})
}

// checkValid checks that whatever is read is a valid problem.
func checkValid(t *testing.T, text string, o format.Options) {
	o.Horizon = "20" // keeps most runs to a few jobs
	o.Explain = func(_, _ string) {}
	if input, _, err := read(text, o); err == nil {
		if err := input.Problem.Validate(); err != nil {
			t.Fatalf("an invalid problem was read: %v", err)
		}
	}
}
