// Package kinds holds the checks and the kinds of mistake that several families
// of schemes have in common.
package kinds

import (
	"encoding/base64"
	"encoding/hex"
	"strings"

	"github.com/tcsig/tcsig/internal/diagnose/report"
	"github.com/tcsig/tcsig/internal/diagnose/search"
	"github.com/tcsig/tcsig/signing"
)

// Keys is the mistake of signing with something other than the SecretKey.
func Keys[In any](s *search.Subject) search.Mistake[In] {
	return search.Mistake[In]{Code: report.CodeKey, Affects: search.TheKey, List: func(add *search.Ways[In]) { wrongKeys(s, add) },
		Fix: "sign with the SecretKey exactly as issued; check that the variable is set where the code runs, and trim what you read from a file"}
}

// wrongKeys describes each key and never shows one.
func wrongKeys[In any](s *search.Subject, add *search.Ways[In]) {
	own := s.Profile.Keys
	key := own.SecretKey
	try := func(t search.Tier, how string, keys ...string) {
		for _, wrong := range keys {
			if wrong == key || !add.IsNew(wrong) {
				continue
			}
			v := add.Way(t, "signed with "+how, func(a *search.Attempt[In]) { a.Key = wrong })
			if wrong == own.SecretID && s.Claim.SecretID == key {
				v.Message = "SecretId and SecretKey are swapped, so the SecretKey has travelled in the clear: replace that key"
				v.Replaces = func(f report.Finding) bool { return f.Code == report.CodeSecretID }
			}
		}
	}
	try(search.Common, "an empty key, as when a variable is not set", "")
	try(search.Common, "the SecretId in place of the SecretKey", own.SecretID, s.Claim.SecretID)
	try(search.Common, "the key and a line end after it", key+"\n", key+"\r\n", key+"\r")
	try(search.Common, "the key and a blank before or after it", key+" ", " "+key)
	try(search.Rare, "the key and blanks around it", " "+key+" ", key+"\t", "\t"+key, key+"  ", "\n"+key, key+" \n", key+"\n\n", key+`\n`)
	try(search.Common, "the key in quotes", `"`+key+`"`, "'"+key+"'")
	try(search.Rare, "the key in quotes or brackets", "“"+key+"”", "`"+key+"`", "<"+key+">", "{"+key+"}", "["+key+"]", `"`+key+"\"\n", `"`+key+"\"\r", key+`"`, `"`+key)
	try(search.Common, "the word that a language prints for no value, as when a variable is not set", "undefined", "None", "null")
	try(search.Rare, "the word that a language prints for no value, as when a variable is not set", "nil", "<nil>", "(null)", "NULL", "false", "[object Object]")
	try(search.Rare, "the key and an invisible character, such as a byte-order mark", "\ufeff"+key, key+"\u200b", "\u200b"+key, key+"\u00a0", key+"\u3000")
	try(search.Rare, "the key and stray punctuation", key+",", key+";", key+"&", "="+key)
	try(search.Rare, "the key in Python's b'…' notation", "b'"+key+"'")
	try(search.Rare, "the key inside a Python tuple or list, as a stray comma makes", "('"+key+"',)", "['"+key+"']")
	try(search.Rare, "the key in another letter case", strings.ToLower(key), strings.ToUpper(key))
	try(search.Rare, "the key less its first or last character", key[1:], key[:len(key)-1])
	try(search.Rare, "the key in Base64", base64.StdEncoding.EncodeToString([]byte(key)), base64.StdEncoding.EncodeToString([]byte(key+"\n")))
	try(search.Rare, "the key in hex", hex.EncodeToString([]byte(key)), strings.ToUpper(hex.EncodeToString([]byte(key))))
	try(search.Rare, "the key URL-encoded", signing.Escape(key))
	try(search.Rare, "the key in UTF-16", UTF16LE(key))
	try(search.Rare, "a hash of the key", signing.HashHex([]byte(key)))
	try(search.Rare, "the token in place of the SecretKey", own.Token, s.Claim.Token)
	try(search.Rare, "the SecretId and the SecretKey joined", own.SecretID+key, own.SecretID+":"+key)
	for _, encoding := range [...]*base64.Encoding{base64.RawStdEncoding, base64.RawURLEncoding} {
		if decoded, err := encoding.DecodeString(strings.TrimRight(key, "=")); err == nil {
			try(search.Rare, "the key decoded as if it were Base64", string(decoded))
		}
	}
	if decoded, err := hex.DecodeString(key); err == nil {
		try(search.Rare, "the key decoded as if it were hex", string(decoded))
	}
	if s.Claim.Derivation().Prefix == "" {
		try(search.Rare, `"TC3" before the key, which belongs to the tc3 scheme`, "TC3"+key)
	}
	const variable = "TENCENTCLOUD_SECRET_KEY"
	try(search.Rare, "the name of a variable in place of its value", variable, "$"+variable, "${"+variable+"}", "%"+variable+"%")
	try(search.Rare, "a placeholder or an example key from the documents", strings.Repeat("*", 32), "Gu5t9xGARNpq86cd98joQYCN3EXAMPLE", "SecretKey")
	try(search.Alone, "a placeholder or an example key from the documents",
		"Gu5t9xGARNpq86cd98joQYCN3*******", "Gu5t9xGARNpq86cd98joQYCN3Cozk1qA", "sk0123456789********************EXAMPLE", "******",
		"secretKey", "secret_key", "SECRET_KEY", "secretkey", "secret", "<SecretKey>", "{SecretKey}", "${SecretKey}", "$SECRET_KEY", "${SECRET_KEY}",
		"$secret_key", "{{secretKey}}", "{{SecretKey}}", "{{secret_key}}", "YOUR_SECRET_KEY", "your_secret_key", "your-secret-key", "YourSecretKey",
		"yourSecretKey", "your secret key", "<your-secret-key>", "<YOUR_SECRET_KEY>", "xxx", "xxxx", "xxxxxx", strings.Repeat("x", 32), "您的SecretKey", "你的SecretKey", " ")
	for _, other := range s.Opts.Profiles {
		if other.Keys.SecretKey != "" {
			try(search.Rare, "the key of profile "+report.Quoted(other.Name)+", which is not this SecretId's", other.Keys.SecretKey)
		}
	}
}
