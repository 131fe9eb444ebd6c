package diagnose

import (
	"bytes"
	"crypto/md5"  //nolint:gosec // a mistake that clients make
	"crypto/sha1" //nolint:gosec // part of the protocol
	"crypto/sha256"
	"crypto/sha512"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"hash"
	"strings"

	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

const fixEncodeOnce = "URL-encode every value, Signature too, exactly once, after signing"

// capturedSignature is the captured signature with its encoding undone, so that
// a wrong encoding costs the search nothing.
type capturedSignature struct {
	mac []byte
	// shortHex is set in place of mac for hex that has lost leading zeros.
	shortHex string
	hash     func() hash.Hash
}

func (c capturedSignature) matches(mac []byte) bool {
	if c.shortHex == "" {
		return bytes.Equal(mac, c.mac)
	}
	digits := hex.EncodeToString(mac)
	return c.shortHex == dropByteZeros(digits) || c.shortHex == strings.TrimLeft(digits, "0")
}

// dropByteZeros is hex as Integer.toHexString or "%x" writes each byte.
func dropByteZeros(digits string) string {
	var out []byte
	for i := 0; i+1 < len(digits); i += 2 {
		if digits[i] != '0' {
			out = append(out, digits[i])
		}
		out = append(out, digits[i+1])
	}
	return string(out)
}

type hashKind struct {
	name string
	new  func() hash.Hash
}

// hashBySize tells the hash from the length of its output.
func hashBySize(size int) (hashKind, bool) {
	kind, ok := map[int]hashKind{
		md5.Size: {"MD5", md5.New}, sha1.Size: {"SHA-1", sha1.New}, sha256.Size: {"SHA-256", sha256.New}, sha512.Size: {"SHA-512", sha512.New},
	}[size]
	return kind, ok
}

// observeSignature reads the signature, and reports how its writing is off.
func (s *subject) observeSignature() {
	written, want, fix := s.claim.Signature, "lower-case hex", "write the signature as 64 lower-case hex digits"
	expected := hashKind{"SHA-256", sha256.New}
	fault := func(code, message, fix string) {
		f := observation(code, message, fix).provenByMatch()
		if f.Step = model.StepSignature; code == codeURLEncoding {
			f.Step = model.StepEncodedSignature
			f.Difference = newDifference(written, s.claim.Signature, s.hide)
		}
		s.add(f)
	}
	if s.v1 != nil {
		want, fix = "Base64", "write the HMAC's raw bytes in standard Base64, with its padding"
		expected, _ = hashBySize(s.v1.Hash()().Size())
		if strings.Contains(written, "%") {
			written = signing.Unescape(strings.ReplaceAll(written, "+", "%2B"))
			fault(codeURLEncoding, "the Signature is URL-encoded twice", fixEncodeOnce)
		} else if strings.Contains(written, " ") {
			written = strings.ReplaceAll(written, " ", "+")
			fault(codeURLEncoding, "the Signature is not URL-encoded, so the service reads its + as a space; calls fail only when it has one", fixEncodeOnce)
		}
	}
	mac, form := decodeSignature(written)
	actual, known := hashBySize(len(mac))
	s.signature = capturedSignature{mac: mac, hash: actual.new}
	switch isHex := strings.Trim(written, "0123456789abcdef") == ""; {
	case s.tc3 != nil && isHex && len(written) > 48 && len(written) < 64:
		s.signature = capturedSignature{shortHex: written, hash: sha256.New}
		s.add(observation(codeCanonicalForm, fmt.Sprintf("the signature has %d hex digits, not 64: leading zeros were dropped, or it was cut", len(written)), fix).spoiling().provenByMatch())
	case !known:
		s.add(observation(codeAuthorization, fmt.Sprintf("the signature (%d characters) is not a digest in %s", len(written), want), fix).spoiling())
	case form != want:
		fault(codeCanonicalForm, "the signature is written in "+form+", not in "+want, fix)
	}
	if known && s.signature.shortHex == "" && actual.name != expected.name {
		message := "the signature has the length of HMAC-" + actual.name + ", but the service checks it with " + expected.name
		if s.v1 != nil {
			message += ", since it takes SHA-256 only for exactly SignatureMethod=HmacSHA256"
		}
		fault(codeAlgorithm, message, "use the hash that the request names")
	}
}

func decodeSignature(written string) (mac []byte, form string) {
	if inner, ok := strings.CutPrefix(written, "b'"); ok {
		mac, _ = decodeSignature(strings.TrimSuffix(inner, "'"))
		return mac, "Python's b'…' notation"
	}
	if fields := strings.Fields(written); len(fields) == 1 && fields[0] != written {
		mac, _ = decodeSignature(fields[0])
		return mac, "a form that ends in a newline"
	} else if len(fields) == 2 && (strings.HasSuffix(fields[0], "=") || fields[1] == "-") {
		digest := fields[1] // "(stdin)= DIGEST"
		if digest == "-" {
			digest = fields[0]
		}
		mac, _ = decodeSignature(digest)
		return mac, "the output format of openssl or sha256sum"
	}
	if mac, err := hex.DecodeString(strings.ReplaceAll(written, "-", "")); err == nil {
		if hex.EncodeToString(mac) == written {
			return mac, "lower-case hex"
		}
		return mac, "hex with capitals or dashes"
	}
	mac, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(strings.NewReplacer("-", "+", "_", "/").Replace(written), "="))
	if err != nil {
		return nil, ""
	}
	if inner, err := hex.DecodeString(string(mac)); err == nil {
		return inner, "Base64 of its hex digits"
	}
	if inner, err := base64.StdEncoding.DecodeString(string(mac)); err == nil {
		return inner, "Base64 of its Base64"
	}
	if base64.StdEncoding.EncodeToString(mac) != written {
		return mac, "URL-safe or unpadded Base64"
	}
	return mac, "Base64"
}
