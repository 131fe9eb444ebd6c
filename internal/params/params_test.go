package params

import (
	"io"
	"mime"
	"mime/multipart"
	"strings"
	"testing"

	"github.com/tcsig/tcsig/internal/catalog"
	. "github.com/tcsig/tcsig/internal/testkit"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

var runInstances = catalog.Open("").Find("cvm", "RunInstances", "")

func args(t *testing.T, line string) (parsed []Arg) {
	t.Helper()
	for word := range strings.FieldsSeq(line) {
		arg, err := ParseArg(word, func(string) ([]byte, error) { return []byte("\xff\x00"), nil })
		Must(t, err)
		parsed = append(parsed, arg)
	}
	return parsed
}

func TestTypesComeFromTheCatalogue(t *testing.T) {
	for line, want := range map[string]string{
		"InstanceName=100 InstanceCount=18446744073709551615 DryRun=True": `{"InstanceName":"100","InstanceCount":18446744073709551615,"DryRun":true}`,
		"DataDisks.1.DiskSize=2 DataDisks.0.DiskSize=007":                 `{"DataDisks":[{"DiskSize":7},{"DiskSize":2}]}`,
		"SecurityGroupIds=a SecurityGroupIds=1":                           `{"SecurityGroupIds":["a","1"]}`,
		`Placement={"Zone":"z"} Placement.ProjectId=1 InstanceName={"a"}`: `{"Placement":{"Zone":"z","ProjectId":1},"InstanceName":"{\"a\"}"}`,
		`New=5 Other:=[5,null] Mail=a@b<c> UserData@file InstanceCount=x`: `{"New":"5","Other":[5,null],"Mail":"a@b<c>","UserData":"/wA=","InstanceCount":"x"}`,
	} {
		d, err := Apply(model.Draft{}, args(t, line), runInstances)
		Must(t, err)
		Equal(t, string(d.Body), want)
	}
	for line, want := range map[string]string{
		"A.1=x": "A.0 is not", "A.99999999999=x": "A.0 is not", "A=1 A.B=2": "already a string", "A..B=1": "bad parameter name", "A:={": "not valid JSON", "A=\xff": "not UTF-8",
	} {
		_, err := Apply(model.Draft{}, args(t, line), runInstances)
		Fails(t, err, want)
	}
}

func TestFlatParametersReplaceTheirNamesakes(t *testing.T) {
	d, err := Apply(model.Draft{Method: "GET", Query: "Keep=a+b&Ids.0=old", Params: []model.Param{{Name: "A", Value: "1"}, {Name: "B", Value: "2"}}},
		args(t, `Ids:=["x",5] A=3 C.1=gap`), nil)
	Must(t, err)
	Equal(t, d.Query+" "+signing.EncodeParams(d.Params), "Keep=a+b A=3&B=2&Ids.0=x&Ids.1=5&C.1=gap")
}

func TestParametersCarryOverAndBack(t *testing.T) {
	nested := model.Draft{Body: []byte("{\n  \"InstanceName\": \"1\\n2\",\n  \"DataDisks\": [\n    {\n      \"DiskSize\": 50\n    }\n  ]\n}")}
	next := nested
	next.Scheme = model.V1
	flat, err := Carry(nested, next, runInstances)
	Must(t, err)
	Equal(t, string(Lines(flat.Params)), "InstanceName:=\"1\\n2\"\nDataDisks.0.DiskSize=50")
	next = model.Draft{Params: ParseLines(Lines(flat.Params))}
	back, err := Carry(flat, next, runInstances)
	Must(t, err)
	Equal(t, string(back.Body), string(nested.Body))
}

func TestInsertKeepsWhatIsThere(t *testing.T) {
	disk := runInstances.Input().Child("DataDisks")
	d, err := Insert(model.Draft{Body: []byte(`{"DataDisks":[{"DiskSize":9}]}`)}, "DataDisks", disk)
	Must(t, err)
	d, err = Insert(d, "DataDisks.0.DiskType", disk.Item().Child("DiskType"))
	Must(t, err)
	Equal(t, strings.Join(strings.Fields(string(d.Body)), ""), `{"DataDisks":[{"DiskSize":9,"DiskType":""}]}`)
	d, err = Insert(model.Draft{Scheme: model.V1}, "DataDisks", disk)
	Must(t, err)
	Equal(t, string(Lines(d.Params)), "DataDisks.0.DiskSize=0")
}

func TestMultipart(t *testing.T) {
	d, err := Multipart(model.Draft{}, args(t, "A=1 Image@dir/a.png"), nil)
	Must(t, err)
	contentType := d.Headers.Get("Content-Type")
	Equal(t, contentType, strings.ToLower(contentType))
	_, attributes, err := mime.ParseMediaType(contentType)
	Must(t, err)
	got := ""
	for parts := multipart.NewReader(strings.NewReader(string(d.Body)), attributes["boundary"]); ; {
		part, err := parts.NextPart()
		if err != nil {
			break
		}
		content, _ := io.ReadAll(part)
		got += part.FormName() + "|" + part.FileName() + "|" + string(content) + ";"
	}
	Equal(t, got, "A||1;Image|a.png|\xff\x00;")
}
