package catalog

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tcsig/tcsig/internal/jsontree"
	. "github.com/tcsig/tcsig/internal/testkit"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

func TestEveryActionHasASkeletonThatSigns(t *testing.T) {
	c, actions := Open(""), 0
	for _, s := range c.Services() {
		for _, name := range s.Actions {
			action := &Action{Service: s.Name, Version: s.Version, Name: name, catalog: c}
			skeleton, err := jsontree.Parse(action.Input().Skeleton().Indented())
			Must(t, err)
			for _, issue := range action.Check(skeleton) {
				// Only a type that requires itself can have no complete value.
				if !strings.Contains(issue.Message, "is missing") || !strings.Contains(issue.Path, ".") {
					t.Errorf("%s %s: %s", s.Name, name, issue.Message)
				}
			}
			for _, scheme := range []model.Scheme{model.TC3, model.V1} {
				d := model.Draft{Scheme: scheme, Method: "POST", Service: s.Name, Action: name, Version: s.Version, Body: skeleton.JSON()}
				// A few actions have a parameter of their own that is called Nonce or the like.
				if _, err := signing.Sign(d, Keys(), signing.Options{}); err != nil && (scheme == model.TC3 || !strings.Contains(err.Error(), "is computed")) {
					t.Errorf("%s %s: %v", s.Name, name, err)
				}
			}
			actions++
		}
	}
	Equal(t, actions, 15745)
}

func TestTheEmbeddedDataIsSmallAndHasNoProse(t *testing.T) {
	size, texts := len(embeddedIndex), embeddedIndex
	names, err := fs.Glob(embeddedTypes, "data/*")
	Must(t, err)
	for _, name := range names {
		data, err := embeddedTypes.ReadFile(name)
		Must(t, err)
		size += len(data)
		Equal(t, strings.ContainsFunc(readCompressed(embeddedTypes, name), func(r rune) bool { return r > '~' || r == ' ' }), false)
	}
	Equal(t, size < 2e6, true)
	Equal(t, strings.ContainsFunc(texts, func(r rune) bool { return r > '~' }), false)
}

func TestTheNewestVersionThatHasTheActionIsChosen(t *testing.T) {
	c := Open("")
	Equal(t, c.Find("sms", "SendSms", "").Version, "2021-01-11")
	Equal(t, c.Find("sms", "SendSms", "2019-07-11").Version, "2019-07-11")
	Equal(t, c.Find("tke", "CreateCluster", "").Version, "2018-05-25")
	Contains(t, c.Explain("cvm", "DescribeInstance", ""), "did you mean DescribeInstances")
	Contains(t, c.Explain("cvn", "X", ""), "no service cvn", "cvm")
	Contains(t, c.Explain("tke", "CreateCluster", "2022-05-01"), "in version 2018-05-25")
}

func TestCheck(t *testing.T) {
	input, err := jsontree.Parse([]byte(`{"PhoneNumberSet":[1],"SmsSdkAppID":"1","TemplateId":"1","SignName":null}`))
	Must(t, err)
	var messages []string
	for _, issue := range Open("").Find("sms", "SendSms", "").Check(input) {
		messages = append(messages, issue.Message)
	}
	Equal(t, strings.Join(messages, "\n"), "PhoneNumberSet.0 should be a string, not a number\n"+
		"unknown parameter SmsSdkAppID; did you mean SmsSdkAppId?\nthe required parameter SmsSdkAppId is missing")
}

func TestImportsAddToTheCatalogue(t *testing.T) {
	source, cache := t.TempDir(), t.TempDir()
	for name, content := range map[string]string{
		"tccli/services/sts/v20180813/api.json": `{"actions":{"AssumeRole":{"document":"<p>**Take** a [role](https://a.test): a<b</p>","input":"In"},"Grow":{"input":"Tree"}},"objects":{
			"In":{"members":[{"name":"DurationSeconds","type":"int","member":"uint64","document":"How long","example":"1800"}]},
			"Tree":{"members":[{"name":"Kids","type":"list","member":"Tree","required":true}]}}}`,
		"tccli/services/sts/v20180813/examples.json": `{"actions":{"AssumeRole":[{"input":"POST /\nHost: x\n\n{\"A\":1}"}]}}`,
		"tccli/services/bad/v20200101/api.json":      `{"actions":{"A\u001b":{}}}`,
		"npm/new/v20990101/new_client.js":            `super("new.tencentcloudapi.com", "2099-01-01", clientConfig);`,
		"npm/new/v20990101/new_client.d.ts":          "/**\n * Makes one.\nNot(req: Code)\n */\nMake(req?: MakeRequest, cb?: x): Promise<y>;\n",
		"npm/new/v20990101/new_models.d.ts":          "export interface MakeRequest {\n /**\n  * The ids.\nFake: string;\n  */\n Ids: Array<number | bigint>;\n Note?: string;\n}\n",
	} {
		Must(t, os.MkdirAll(filepath.Dir(filepath.Join(source, name)), 0o700))
		Must(t, os.WriteFile(filepath.Join(source, name), []byte(content), 0o600))
	}
	for dir, bad := range map[string]int{"tccli": 1, "npm": 0} {
		sources, skipped, err := ReadSources(filepath.Join(source, dir))
		Must(t, err)
		Equal(t, len(skipped), bad)
		Must(t, Write(cache, sources, true))
	}
	c := Open(cache)
	role := c.Find("sts", "AssumeRole", "")
	Equal(t, role.Doc(), Doc{Description: "Take a role: a<b", Example: `{"A":1}`})
	Equal(t, role.Input().Child("DurationSeconds").Type, "integer")
	Equal(t, role.Input().Child("DurationSeconds").Doc(), Doc{Description: "How long", Example: "1800"})
	Equal(t, role.Input().Child("RoleArn").Required, true) // only the embedded catalogue has it
	Equal(t, string(c.Find("sts", "Grow", "").Input().Skeleton().JSON()), `{"Kids":[{"Kids":[]}]}`)
	made := c.Find("new", "Make", "2099-01-01")
	Equal(t, string(made.Input().Skeleton().JSON()), `{"Ids":[0]}`)
	Equal(t, len(made.Input().Fields())+len(c.Versions("new")[0].Actions), 3)
	Contains(t, made.Doc().Description+made.Input().Child("Ids").Doc().Description, "Makes one.", "The ids.")

	_, _, err := ReadSources(cache)
	Fails(t, err, "no API models")
}
