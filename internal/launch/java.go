package launch

import (
	"bytes"
	"cmp"
	"crypto/x509"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pavlo-v-chernykh/keystore-go/v4"
	"software.sslmate.com/src/go-pkcs12"
)

const (
	trustStore = "javax.net.ssl.trustStore"
	// usualPassword is that of the JDK's own trust store. Ours holds nothing secret.
	usualPassword = "changeit"
)

// javaOptions are a JVM's options, of which the last one counts.
type javaOptions []string

func (o javaOptions) get(property string) string {
	for _, option := range slices.Backward(o) {
		if value, ok := strings.CutPrefix(option, "-D"+property+"="); ok {
			return value
		}
	}
	return ""
}

// splitOptions reads a variable as the JVM does: quotes keep blanks, and nothing escapes.
func splitOptions(text string) (options javaOptions) {
	var quote rune
	for _, field := range strings.FieldsFunc(text, func(r rune) bool {
		if r == quote {
			quote = 0
		} else if quote == 0 && (r == '"' || r == '\'') {
			quote = r
		}
		return quote == 0 && r <= ' '
	}) {
		options = append(options, strings.NewReplacer(`"`, "", "'", "").Replace(field))
	}
	return options
}

// laterOptions are those that override JAVA_TOOL_OPTIONS.
func (s *Setup) laterOptions() javaOptions {
	return slices.Concat(splitOptions(s.user.Get("JDK_JAVA_OPTIONS")), splitOptions(s.user.Get("JAVA_OPTS")), s.command, splitOptions(s.user.Get("_JAVA_OPTIONS")))
}

func (s *Setup) javaSettings() javaOptions {
	return append(splitOptions(s.user.Get("JAVA_TOOL_OPTIONS")), s.laterOptions()...)
}

func (s *Setup) setJava() {
	host, port, _ := net.SplitHostPort(s.proxy)
	settings := s.javaSettings()
	options := []string{
		"-Dhttps.proxyHost=" + host, "-Dhttps.proxyPort=" + port, "-Dhttp.proxyHost=" + host, "-Dhttp.proxyPort=" + port,
		"-Dhttp.nonProxyHosts=" + strings.Join(s.direct(strings.Split(settings.get("http.nonProxyHosts"), "|")), "|"),
	}
	if store, err := s.writeTrustStore(settings); err != nil {
		s.Warnings = append(s.Warnings, fmt.Sprintf("Java's trust store cannot be read, so a Java program will refuse tcsig's certificate: %v", err))
	} else {
		options = append(options, `-D`+trustStore+`="`+store+`"`, "-D"+trustStore+"Type=JKS", "-D"+trustStore+"Password="+usualPassword)
	}
	variable, later := "JAVA_TOOL_OPTIONS", s.laterOptions()
	if cmp.Or(later.get(trustStore), later.get(trustStore+"Password"), later.get("https.proxyHost"), later.get("http.proxyHost")) != "" {
		variable = "_JAVA_OPTIONS" // only this one outranks the command line
	}
	s.Set(joined(" ", append([]string{s.user.Get(variable)}, options...)...), variable)
}

// writeTrustStore copies the store that Java would have used, and adds our authority.
func (s *Setup) writeTrustStore(settings javaOptions) (path string, err error) {
	trusted, err := settings.readTrustStore(s.jdkTrustStore())
	if err != nil {
		return "", err
	}
	store := keystore.New()
	for i, der := range append(trusted, s.certificate.Raw) {
		entry := keystore.TrustedCertificateEntry{CreationTime: s.certificate.NotBefore, Certificate: keystore.Certificate{Type: "X.509", Content: der}}
		if err := store.SetTrustedCertificateEntry(fmt.Sprint(i), entry); err != nil {
			return "", err
		}
	}
	var out bytes.Buffer
	err = store.Store(&out, []byte(usualPassword))
	return s.write("truststore.jks", out.Bytes()), err
}

func (s *Setup) jdkTrustStore() string {
	var homes []string
	name := "java"
	if len(s.command) > 0 && strings.TrimSuffix(filepath.Base(s.command[0]), ".exe") == name {
		name = s.command[0]
	} else if home := s.user.Get("JAVA_HOME"); home != "" {
		homes = append(homes, home)
	}
	if path, err := exec.LookPath(name); err == nil {
		if path, err = filepath.EvalSymlinks(path); err == nil {
			homes = append(homes, filepath.Dir(filepath.Dir(path)))
		}
	}
	for _, home := range homes {
		for _, file := range [...]string{"lib/security/jssecacerts", "lib/security/cacerts", "jre/lib/security/cacerts"} {
			if _, err := os.Stat(filepath.Join(home, file)); err == nil {
				return filepath.Join(home, file)
			}
		}
	}
	return ""
}

// readTrustStore returns the certificates of the store that the options name,
// or else of the given one, or else of the system.
func (o javaOptions) readTrustStore(otherwise string) (trusted [][]byte, err error) {
	content, err := os.ReadFile(o.get(trustStore))
	if err != nil { // Java falls back too
		if content, err = os.ReadFile(otherwise); err != nil {
			return certificatesInPEM(slices.Concat(readAuthorities("")...)), nil
		}
	}
	password := o.get(trustStore + "Password")
	if bytes.HasPrefix(content, []byte("\xfe\xed\xfe\xed")) {
		store := keystore.New()
		// Without a password Java skips the final digest, and the entries are read before it.
		if err := store.Load(bytes.NewReader(content), []byte(cmp.Or(password, usualPassword))); err != nil && len(store.Aliases()) == 0 {
			return nil, err
		}
		for _, alias := range store.Aliases() {
			if entry, err := store.GetTrustedCertificateEntry(alias); err == nil {
				trusted = append(trusted, entry.Certificate.Content)
			}
		}
		return trusted, nil
	}
	var certificates []*x509.Certificate
	for _, password := range [...]string{password, "", usualPassword} {
		if certificates, err = pkcs12.DecodeTrustStore(content, password); err == nil {
			break
		}
	}
	for _, certificate := range certificates {
		trusted = append(trusted, certificate.Raw)
	}
	return trusted, err
}
