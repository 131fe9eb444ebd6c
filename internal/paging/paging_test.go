package paging

import (
	"strings"
	"testing"

	"github.com/tcsig/tcsig/internal/jsontree"
	. "github.com/tcsig/tcsig/internal/testkit"
	"github.com/tcsig/tcsig/model"
)

func TestPaging(t *testing.T) {
	for name, c := range map[string]struct{ request, pages, asked, joined, stopped string }{
		"a server's smaller pages": {`{"Offset":1,"Limit":5}`, `{"TotalCount":4,"S":[1,2]} {"TotalCount":4,"S":[3]}`, "Offset=3", `{"TotalCount":4,"S":[1,2,3]}`, ""},
		"no total":                 {`{"Limit":2}`, `{"S":[1,2]} {"S":[3]}`, "Offset=2", `{"S":[1,2,3]}`, ""},
		"no total, no limit":       {`{}`, `{"S":[1]} {"S":[]}`, "Offset=1", `{"S":[1]}`, ""},
		"nested":                   {`{}`, `{"Data":{"Total":2,"S":[1]}} {"Data":{"Total":2,"S":[2]}}`, "Offset=1", `{"Data":{"Total":2,"S":[1,2]}}`, ""},
		"tokens, an empty page":    {`{}`, `{"S":[],"NextToken":"a"} {"S":[1],"NextToken":"b"} {"S":[2],"NextToken":null}`, `NextToken="a" NextToken="b"`, `{"S":[1,2],"NextToken":null}`, ""},
		"a repeated page":          {`{}`, `{"TotalCount":9,"S":[1]} {"TotalCount":9,"S":[1]}`, "Offset=1", `{"TotalCount":9,"S":[1]}`, "same page"},
		"a repeated token":         {`{}`, `{"S":[1],"NextToken":"a"} {"S":[2],"NextToken":"a"}`, `NextToken="a"`, `{"S":[1,2],"NextToken":"a"}`, "same NextToken"},
		"no list":                  {`{}`, `{"A":1}`, "", `{"A":1}`, ""},
	} {
		t.Run(name, func(t *testing.T) {
			p := New(model.Draft{Body: []byte(c.request)}, nil)
			var asked []string
			for text := range strings.FieldsSeq(c.pages) {
				page, err := jsontree.Parse([]byte(`{"Response":` + text + `}`))
				Must(t, err)
				if next, more := p.Add(page); more {
					asked = append(asked, next.Name+"="+next.Values[0])
				}
			}
			Equal(t, strings.Join(asked, " "), c.asked)
			Equal(t, string(p.Document().Get("Response").JSON()), c.joined)
			Contains(t, p.Stopped, c.stopped)
			Equal(t, p.Stopped == "", c.stopped == "")
		})
	}
}
