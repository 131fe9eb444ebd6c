package capture

import (
	"bytes"
	"regexp"
	"sync"
)

// signatureValue matches the start of a signature of any scheme, from the
// "ignature" of its name. A template such as Signature=%s does not match.
var signatureValue = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^ignature(?:=|%3[Dd])(?:[0-9a-fA-F]{16}|(?:[\w+/-]|%2[BbFf5]){20})`)
})

// HasSignature reports whether data has a signature in it, anywhere.
func HasSignature(data []byte) bool {
	for at := 0; ; at++ {
		i := bytes.Index(data[at:], []byte("ignature"))
		if i < 0 {
			return false
		}
		if at += i; signatureValue().Match(head(data[at:])) {
			return true
		}
	}
}
