package diagnose

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/tcsig/tcsig/model"
)

// The mistakes in this file are in no table, or only general edits reach them.

func hashing(sent, hashed string) func(*tc3Client) {
	return func(c *tc3Client) { c.sent.Body, c.body = []byte(sent), hashed }
}

func hexChain(c *tc3Client) {
	c.mac = func(key []byte, message string) []byte {
		if len(key) == sha256.Size {
			key = hex.AppendEncode(nil, key)
		}
		return macOf(sha256.New, key, message)
	}
}

func TestTC3Edits(t *testing.T) {
	long := `{"ImageBase64":"` + strings.Repeat("iVBORw0KGgo", 3000) + `"}`
	for name, mistake := range map[string]func(*tc3Client){
		"body: cut inside a character":                             hashing(sentBody, sentBody[:11]),
		"body: a long one cut":                                     hashing(long, long[:20011]),
		"body: a huge one cut at a buffer":                         hashing(strings.Repeat(long, 20), long[:4095]),
		"body: a character lost in sending":                        hashing(`{"Text":"of  dB"}`, `{"Text":"of 0 dB"}`),
		"body: printf":                                             hashing(`{"A":"100%% \"x\"","B":"\u4e2d"}`, `{"A":"100% "x"","B":"中"}`),
		"body: an unquoted variable":                               hashing(`{"A":"a  b",  "B":1}`, `{"A":"a b", "B":1}`),
		"body: members added after hashing":                        hashing(`{"A":1,"Action":"X","Version":"1"}`, `{"A":1}`),
		"body: a documented null not sent":                         hashing(`{"ImageId": "i"}`, `{"ImageId": "i", "UserData": null}`),
		"body: common parameters not sent":                         hashing(`{"A":1}`, `{"Action":"RunInstances","Version":"2017-03-12","A":1}`),
		"body: numbers as strings":                                 hashing(`{"A":"1","B":"2"}`, `{"A":1,"B":2}`),
		"body: a value undefined":                                  hashing(`{"A":"abc","B":2}`, `{"A":"undefined","B":2}`),
		"body: six members in another order":                       hashing(`{"A":1,"B":[2,3],"C":3,"D":4,"E":5,"F":6}`, `{"C":3,"F":6,"A":1,"E":5,"B":[2,3],"D":4}`),
		"host: a typing error":                                     func(c *tc3Client) { c.signHeaders("tencentcloudapi", "tencentclouapi") },
		"query: a zero lost":                                       func(c *tc3Client) { c.get("a=1&b=", "a=1&b=0") },
		"timestamp: nearly a day before":                           func(c *tc3Client) { c.timestamp = "1699981300" },
		"timestamp: not sent":                                      func(c *tc3Client) { c.sent.Headers = c.sent.Headers.Without("X-TC-Timestamp") },
		"key: a letter misread":                                    func(c *tc3Client) { c.key = strings.Replace(c.key, "0", "O", 1) },
		"canonical-form: an indented line":                         func(c *tc3Client) { c.signHeaders("\nhost", "\n\thost") },
		"canonical-form: the signature cut to the length of SHA-1": func(c *tc3Client) { c.write = func(mac []byte) string { return hex.EncodeToString(mac)[:40] } },
		"canonical-form body: cut, and empty": func(c *tc3Client) {
			c.write, c.body = func(mac []byte) string { return hex.EncodeToString(mac)[:33] }, ""
		},
		"key-derivation body: an edit under a hex chain": func(c *tc3Client) { hexChain(c); c.body = sentBody[:20] },
		"canonical-form key-derivation body: one of three visible": func(c *tc3Client) {
			hexChain(c)
			c.digest = func(b []byte) string { return fmt.Sprintf("%X", b) }
			c.write, c.body = c.digest, "[object Object]"
		},
		"content-type host body: one of three visible": func(c *tc3Client) {
			c.send("Content-Type", "application/x-www-form-urlencoded")
			c.signHeaders("cvm.", "cvm.ap-beijing.")
			c.body += "\n"
		},
	} {
		expect(t, name, tc3Request(mistake))
	}
}

// sending adds parameters to a v1 request as they stand on the wire, and others to the signed text.
func sending(wire string, signed ...string) func(*v1Client) {
	return func(c *v1Client) {
		c.params = slices.DeleteFunc(c.params, func(p model.Param) bool { return p.Name == "Name" })
		own := len(c.params)
		for pair := range slices.Chunk(signed, 2) {
			c.params = append(c.params, model.Param{Name: pair[0], Value: pair[1]})
		}
		sent, sends := c.params[:own], c.sends
		c.sends = func(p model.Param) string {
			if slices.Contains(sent, p) {
				return sends(p)
			}
			return ""
		}
		c.base += wire + "&"
	}
}

func TestV1Edits(t *testing.T) {
	long := strings.Repeat("aGk0", 6000)
	for name, mistake := range map[string]func(*v1Client){
		"params: bytes":                    sending("Data=aGk%3D", "Data", "b'aGk='"),
		"params: a long value in quotes":   sending("Data="+long, "Data", `"`+long+`"`),
		"params: Swift's optional":         sending("Text=hi", "Text", `Optional("hi")`),
		"params: a float":                  sending("Id=1400000000", "Id", "1.4e+09"),
		"params: a value in quotes":        sending("A=x&B=y", "A", `"x"`, "B", "y"),
		"params: a value cut":              sending("Text=hello%20world", "Text", "hello"),
		"params: a documented one empty":   sending("A=1", "A", "1", "UserData", ""),
		"params: a documented one as None": sending("A=1", "A", "1", "UserData", "None"),
		"url-encoding: a character lost":   sending("Text=of++dB%21", "Text", "of 0 dB!"),
		"url-encoding: one escape its own": sending("Text=a%20b%20c", "Text", "a b%20c"),
		"url-encoding: an & and a +":       sending("A=x&y&B=%E4%B8%AD+1", "A", "x&y", "B", "中+1"),
		"params: the Nonce drawn twice":    func(c *v1Client) { c.signText("Nonce=5", "Nonce=73012") },
		"timestamp: hours later":           func(c *v1Client) { c.signText("1700067600", "1700111111") },
		"canonical-form: bytes read as text": func(c *v1Client) {
			c.write = func(mac string) string {
				return base64.StdEncoding.EncodeToString([]byte(string(bytes.Runes([]byte(mac)))))
			}
		},
		"canonical-form: Latin-1": func(c *v1Client) {
			c.write = func(mac string) string {
				var runes []rune
				for _, b := range []byte(mac) {
					runes = append(runes, rune(b))
				}
				return base64.StdEncoding.EncodeToString([]byte(string(runes)))
			}
		},
		"url-encoding host key: one of three visible": func(c *v1Client) {
			sending("Phone=+86138", "Phone", "+86138")(c)
			c.head, c.key = "GEThttps://cvm.tencentcloudapi.com/?", c.key+"\n"
		},
		"params: lists as Python prints them": func(c *v1Client) {
			c.params = c.params[:5]
			sending("Ids=a&Ids=b&Tag="+url.QueryEscape("未"), "Ids", "['a', 'b']", "Tag", "未")(c)
		},
	} {
		expect(t, name, v1Request(mistake))
	}
}

func TestAFileSignedAsBytes(t *testing.T) {
	file := strings.Repeat("aGk0", 200_000)
	expect(t, "params: near the size limit", asForm(v1Request(func(c *v1Client) {
		posting(c)
		sending("Data="+file, "Data", "b'"+file+"'")(c)
	}), "application/x-www-form-urlencoded"))
}
