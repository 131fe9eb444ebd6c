package diagnose

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tcsig/tcsig/signing"
)

func keyMistakes() []mistake {
	return []mistake{
		{code: codeKey, affects: theKey, list: wrongKeys,
			fix: "sign with the SecretKey exactly as issued; check that the variable is set where the code runs, and trim what you read from a file"},
		{code: codeDerivation, only: tc3Family, slot: "prefix", affects: theKey, list: wrongPrefixes,
			fix: `start the chain with the key "TC3" + SecretKey`},
		{code: codeDerivation, affects: theKey, list: wrongChains,
			fix: "call each HMAC as HMAC(key, message), and pass its raw bytes on as the next key"},
		{code: codeAlgorithm, only: v1Family, slot: codeDerivation, affects: theKey, list: plainHashes,
			fix: "use HMAC with the SecretKey as its key"},
	}
}

// wrongKeys describes each key and never shows one.
func wrongKeys(s *subject, add *ways) {
	own := s.profile.Keys
	key := own.SecretKey
	try := func(t tier, how string, keys ...string) {
		for _, wrong := range keys {
			if wrong == key || !add.isNew(wrong) {
				continue
			}
			v := add.way(t, "signed with "+how, func(a *attempt) { a.key = wrong })
			if wrong == own.SecretID && s.claim.SecretID == key {
				v.message = "SecretId and SecretKey are swapped, so the SecretKey has travelled in the clear: replace that key"
				v.replaces = func(f Finding) bool { return f.Code == codeSecretID }
			}
		}
	}
	try(common, "an empty key, as when a variable is not set", "")
	try(common, "the SecretId in place of the SecretKey", own.SecretID, s.claim.SecretID)
	try(common, "the key and a line end after it", key+"\n", key+"\r\n", key+"\r")
	try(common, "the key and a blank before or after it", key+" ", " "+key)
	try(rare, "the key and blanks around it", " "+key+" ", key+"\t", "\t"+key, key+"  ", "\n"+key, key+" \n", key+"\n\n", key+`\n`)
	try(common, "the key in quotes", `"`+key+`"`, "'"+key+"'")
	try(rare, "the key in quotes or brackets", "“"+key+"”", "`"+key+"`", "<"+key+">", "{"+key+"}", "["+key+"]", `"`+key+"\"\n", `"`+key+"\"\r", key+`"`, `"`+key)
	try(common, "the word that a language prints for no value, as when a variable is not set", "undefined", "None", "null")
	try(rare, "the word that a language prints for no value, as when a variable is not set", "nil", "<nil>", "(null)", "NULL", "false", "[object Object]")
	try(rare, "the key and an invisible character, such as a byte-order mark", "\ufeff"+key, key+"\u200b", "\u200b"+key, key+"\u00a0", key+"\u3000")
	try(rare, "the key and stray punctuation", key+",", key+";", key+"&", "="+key)
	try(rare, "the key in Python's b'…' notation", "b'"+key+"'")
	try(rare, "the key inside a Python tuple or list, as a stray comma makes", "('"+key+"',)", "['"+key+"']")
	try(rare, "the key in another letter case", strings.ToLower(key), strings.ToUpper(key))
	try(rare, "the key less its first or last character", key[1:], key[:len(key)-1])
	try(rare, "the key in Base64", base64.StdEncoding.EncodeToString([]byte(key)), base64.StdEncoding.EncodeToString([]byte(key+"\n")))
	try(rare, "the key in hex", hex.EncodeToString([]byte(key)), strings.ToUpper(hex.EncodeToString([]byte(key))))
	try(rare, "the key URL-encoded", signing.Escape(key))
	try(rare, "the key in UTF-16", utf16LE(key))
	try(rare, "a hash of the key", signing.HashHex([]byte(key)))
	try(rare, "the token in place of the SecretKey", own.Token, s.claim.Token)
	try(rare, "the SecretId and the SecretKey joined", own.SecretID+key, own.SecretID+":"+key)
	for _, encoding := range [...]*base64.Encoding{base64.RawStdEncoding, base64.RawURLEncoding} {
		if decoded, err := encoding.DecodeString(strings.TrimRight(key, "=")); err == nil {
			try(rare, "the key decoded as if it were Base64", string(decoded))
		}
	}
	if decoded, err := hex.DecodeString(key); err == nil {
		try(rare, "the key decoded as if it were hex", string(decoded))
	}
	if s.v1 != nil {
		try(rare, `"TC3" before the key, which belongs to the tc3 scheme`, "TC3"+key)
	}
	const variable = "TENCENTCLOUD_SECRET_KEY"
	try(rare, "the name of a variable in place of its value", variable, "$"+variable, "${"+variable+"}", "%"+variable+"%")
	try(rare, "a placeholder or an example key from the documents", strings.Repeat("*", 32), "Gu5t9xGARNpq86cd98joQYCN3EXAMPLE", "SecretKey")
	try(alone, "a placeholder or an example key from the documents",
		"Gu5t9xGARNpq86cd98joQYCN3*******", "Gu5t9xGARNpq86cd98joQYCN3Cozk1qA", "sk0123456789********************EXAMPLE", "******",
		"secretKey", "secret_key", "SECRET_KEY", "secretkey", "secret", "<SecretKey>", "{SecretKey}", "${SecretKey}", "$SECRET_KEY", "${SECRET_KEY}",
		"$secret_key", "{{secretKey}}", "{{SecretKey}}", "{{secret_key}}", "YOUR_SECRET_KEY", "your_secret_key", "your-secret-key", "YourSecretKey",
		"yourSecretKey", "your secret key", "<your-secret-key>", "<YOUR_SECRET_KEY>", "xxx", "xxxx", "xxxxxx", strings.Repeat("x", 32), "您的SecretKey", "你的SecretKey", " ")
	for _, other := range s.opts.Profiles {
		if other.Keys.SecretKey != "" {
			try(rare, "the key of profile "+quoted(other.Name)+", which is not this SecretId's", other.Keys.SecretKey)
		}
	}
}

// aroundMAC adds a variant that changes the HMACs, on top of any such change.
func aroundMAC(s *subject, add *ways, t tier, message string, change func(step int, key, message []byte, next macFunc) []byte) {
	plain := func(_ int, key, message []byte) []byte { return hmacOf(s.signature.hash, key, message) }
	add.way(t, message, func(a *attempt) {
		next := a.mac
		if next == nil {
			next = plain
		}
		a.mac = func(step int, key, message []byte) []byte { return change(step, key, message, next) }
	})
}

func wrongPrefixes(s *subject, add *ways) {
	try := func(t tier, message, before, after string) {
		aroundMAC(s, add, t, message, func(step int, key, message []byte, next macFunc) []byte {
			if step == 0 {
				key = slices.Concat([]byte(before), bytes.TrimPrefix(key, []byte("TC3")), []byte(after))
			}
			return next(step, key, message)
		})
	}
	try(common, `the key chain starts without the prefix "TC3"`, "", "")
	for _, prefix := range [...]string{"tc3", "AWS4", "TC3TC3", "TC3 ", "TC3-", "TC3_", "TC3+", "TC3-HMAC-SHA256"} {
		try(rare, "the key chain starts with the prefix "+quoted(prefix), prefix, "")
	}
	try(rare, `"TC3" is put after the key, not before it`, "", "TC3")
}

func wrongChains(s *subject, add *ways) {
	// Each of these happens in the whole chain, only in the helper that derives
	// the key, or only in the last call.
	inSteps := func(t tier, message string, first int, change func(key, message []byte) ([]byte, []byte)) {
		for i, span := range [...]struct {
			from, to int
			where    string
		}{{first, finalStep, ""}, {finalStep, finalStep, ", in the last HMAC"}, {first, finalStep - 1, ", in the key chain"}} {
			if i > 0 && s.v1 != nil {
				break
			}
			aroundMAC(s, add, max(t, tier(min(i, 1))), message+span.where, func(step int, key, message []byte, next macFunc) []byte {
				if step >= span.from && step <= span.to {
					key, message = change(key, message)
				}
				return next(step, key, message)
			})
		}
	}
	inSteps(common, "the key and the message are swapped in the HMAC calls", 0, func(key, message []byte) ([]byte, []byte) { return message, key })
	if s.v1 != nil {
		return
	}
	passedAs := func(t tier, how string, change func([]byte) []byte) {
		inSteps(t, "an HMAC's result is passed on "+how, 1, func(key, message []byte) ([]byte, []byte) { return change(key), message })
	}
	passedAs(common, "as hex text, not as raw bytes", func(key []byte) []byte { return hex.AppendEncode(nil, key) })
	passedAs(rare, "as upper-case hex text, not as raw bytes", func(key []byte) []byte { return bytes.ToUpper(hex.AppendEncode(nil, key)) })
	passedAs(rare, "as Base64 text, not as raw bytes", func(key []byte) []byte { return base64.StdEncoding.AppendEncode(nil, key) })
	passedAs(common, "cut at its first zero byte, as by strlen, so only some days fail", func(key []byte) []byte {
		before, _, _ := bytes.Cut(key, []byte{0})
		return before
	})
	passedAs(rare, "through a shell variable, which loses zero bytes", func(key []byte) []byte {
		return bytes.TrimRight(bytes.ReplaceAll(key, []byte{0}, nil), "\n")
	})
	passedAs(rare, "as a Latin-1 string that is then encoded as UTF-8", func(key []byte) []byte { return []byte(latin1ToUTF8(string(key))) })
	passedAs(rare, "as a UTF-8 string, which destroys most of its bytes", lossyUTF8)
	inSteps(rare, "each HMAC's message has a newline after it, as from echo", 0, func(key, message []byte) ([]byte, []byte) {
		return key, slices.Concat(message, []byte("\n"))
	})
	echo := func(s string) string { return s + "\n" }
	if len(s.req.Body) <= smallBody {
		echoed := signing.HashHex([]byte(echo(string(s.req.Body))))
		for _, first := range [...]int{0, finalStep} {
			v := add.way(rare, "every text was passed through echo, which adds a newline; use printf %s", func(a *attempt) {
				a.tc3.PayloadHash, a.mac = echoed, func(step int, key, message []byte) []byte {
					if step >= first {
						message = []byte(echo(string(message)))
					}
					return hmacOf(s.signature.hash, key, message)
				}
				chain(&a.editCanonical, echo)
			})
			v.code, v.affects, v.fix = codeCanonicalForm, theText|theKey, "hash and sign each text without a final newline"
		}
	}
	brokenChains(s, add)
}

// brokenChains have a step missing, out of place or with the wrong constant.
func brokenChains(s *subject, add *ways) {
	for skipped, name := range [...]string{"date", "service", `"tc3_request"`} {
		aroundMAC(s, add, rare, "the key chain leaves out the HMAC of the "+name, func(step int, key, message []byte, next macFunc) []byte {
			if step == skipped {
				return key
			}
			return next(step, key, message)
		})
	}
	for _, prefix := range [...]string{"", "TC3"} {
		aroundMAC(s, add, rare, "the string to sign is signed with the SecretKey itself, without the key chain", func(step int, key, message []byte, next macFunc) []byte {
			switch step {
			case 0:
				return bytes.TrimPrefix(key, []byte(prefix))
			case finalStep:
				return next(step, key, message)
			}
			return key
		})
	}
	messages := func(message string, parts ...string) {
		aroundMAC(s, add, rare, message, func(step int, key, message []byte, next macFunc) []byte {
			if step < finalStep && parts[step] != "" {
				message = []byte(parts[step])
			}
			return next(step, key, message)
		})
	}
	messages("the key chain takes the service before the date", s.tc3.Service, s.tc3.Date, "")
	for _, last := range [...]string{"aws4_request", "TC3_REQUEST", "tc3-request", "TC3_request"} {
		messages("the key chain ends with "+quoted(last)+`, not "tc3_request"`, "", "", last)
	}
	aroundMAC(s, add, rare, "the key chain has a step for the region, as AWS's has", func(step int, key, message []byte, next macFunc) []byte {
		if step == 1 {
			key = next(step, key, []byte(s.claim.Region))
		}
		return next(step, key, message)
	})
}

func plainHashes(s *subject, add *ways) {
	try := func(how string, join func(key, message []byte) []byte) {
		aroundMAC(s, add, rare, "the signature is a plain hash of "+how+", not an HMAC", func(_ int, key, message []byte, _ macFunc) []byte {
			h := s.signature.hash()
			h.Write(join(key, message))
			return h.Sum(nil)
		})
	}
	try("the text", func(_, message []byte) []byte { return message })
	try("the key and the text", func(key, message []byte) []byte { return slices.Concat(key, message) })
	try("the text and the key", func(key, message []byte) []byte { return slices.Concat(message, key) })
}

// lossyUTF8 decodes and encodes again as JavaScript, Python and C# do: each
// longest start of a valid sequence becomes one U+FFFD.
func lossyUTF8(data []byte) (out []byte) {
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			for size < len(data) && !utf8.FullRune(data[:size+1]) {
				size++
			}
		}
		out, data = utf8.AppendRune(out, r), data[size:]
	}
	return out
}
