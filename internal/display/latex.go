package display

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// LaTeX returns text that typesets as given under pdfLaTeX, with no package.
// The result may need the definitions that [LaTeXMacros] gives for it.
func LaTeX(text string) string { return latex(text, true) }

// PlainLaTeX is like [LaTeX], but needs no definitions: it gives code points in their place.
// It is for text that LaTeX copies elsewhere, as it does a caption.
func PlainLaTeX(text string) string { return latex(text, false) }

func latex(text string, macros bool) string {
	var out strings.Builder
	previous := ' '
	for _, r := range norm.NFC.String(text) {
		if r == '-' && previous == '-' { // or the two would become a dash
			out.WriteString("{}")
		}
		out.WriteString(latexRune(r, macros))
		previous = r
	}
	return out.String()
}

func latexRune(r rune, macros bool) string {
	if command, ok := textSymbols[r]; ok {
		return command
	}
	if command, ok := mathSymbols[r]; ok {
		return "$" + command + "$"
	}
	// A formula would set these at 6 pt among footnotes, which is less than journals allow.
	if i := slices.Index([]rune(subscripts), r); i >= 0 {
		return `\raisebox{-.4ex}{\scriptsize ` + latexRune([]rune(scripted)[i], macros) + `}`
	}
	if i := slices.Index([]rune(superscripts), r); i >= 0 {
		return `\raisebox{.7ex}{\scriptsize ` + latexRune([]rune(scripted)[i], macros) + `}`
	}
	slot := slices.Index(cyrillicSlots, r)
	switch {
	case unicode.IsSpace(r), unicode.IsControl(r):
		return " "
	case r <= unicode.MaxASCII, strings.ContainsRune(alwaysDefined, r):
		return string(r)
	case strings.ContainsRune(definedInT1, r):
		return `{\fontencoding{T1}\selectfont ` + string(r) + `}`
	case !macros:
		return fmt.Sprintf("{[}%U{]}", r)
	case slot >= 0:
		return fmt.Sprintf(`%s{%d}{%c}`, cyrillicMacro, slot, r)
	}
	return fmt.Sprintf(`%s{%04X}{%c}`, unicodeMacro, r, r)
}

const (
	cyrillicMacro = `\gvcsrCyrillic`
	unicodeMacro  = `\gvcsrUnicode`
)

// LaTeXMacros returns the lines that define what a piece of LaTeX uses. A document may define them itself.
func LaTeXMacros(source string) (lines []string) {
	if strings.Contains(source, cyrillicMacro+"{") {
		lines = append(lines, `\providecommand{\gvcsrCyrillic}[2]{%`,
			`  {\font\gvcsrFont=wncyr10 at \csname f@size\endcsname pt\gvcsrFont\char#1}}`)
	}
	// XeLaTeX and LuaLaTeX print the character if their font has it. Otherwise its code point shows, with a warning.
	if strings.Contains(source, unicodeMacro+"{") {
		lines = append(lines, `\providecommand{\gvcsrUnicode}[2]{%`,
			`  \ifnum\ifdefined\Umathchar\iffontchar\font"#1 1\else0\fi\else0\fi=1 #2\else`,
			`  {[U+#1]}\allowbreak\PackageWarning{gvcsr}{No font has U+#1, so a table shows its code point}\fi}`)
	}
	return lines
}

const (
	// alwaysDefined are the characters beyond ASCII that pdfLaTeX sets in its default encoding.
	alwaysDefined = "¡¢£¤¥¦©ª¬®¯°´µ¶·¸º¼½¾¿ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõö÷øùúûüýÿ" +
		"ĀāĂăĆćĈĉĊċČčĎďĒēĔĕĖėĚěĜĝĞğĠġĢģĤĥĨĩĪīĬĭİıĲĳĴĵĶķĹĺĻļĽľŁłŃńŅņŇňŌōŎŏŐőŒœŔŕŖŗŘřŚśŜŝŞşŠšŢţŤťŨũŪūŬŭŮůŰű" +
		"ŴŵŶŷŸŹźŻżŽžǍǎǏǐǑǒǓǔȘșȚț‐‑‒—―‘’“”•…‰€℃№™"
	definedInT1 = "ĄąĐđĘęĮįŊŋÐðÞþǪǫŲų‚„«»‹›"
)

// cyrillicSlots holds the letters at their places in wncyr10, a font of the AMS that every TeX has.
// LaTeX's own Cyrillic needs a package, which a table cannot load.
var cyrillicSlots = []rune("ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя" + strings.Repeat(" ", 33) +
	"АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ   ЬЪ абцдефгхијклмнопчрстувщшыз   ьъ")

var textSymbols = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '%': `\%`, '&': `\&`, '#': `\#`, '_': `\_`,
	'~': `\textasciitilde{}`, '^': `\textasciicircum{}`, '<': `\textless{}`, '>': `\textgreater{}`,
	'|': `\textbar{}`, '"': `\texttt{\char34}`, '`': `\textasciigrave{}`,
	'†': `\dag{}`, '‡': `\ddag{}`, '§': `\S{}`, '–': "--",

	// After \\, these would be read as its argument.
	'[': "{[}", ']': "{]}", '*': "{*}",

	// These only join or shape their neighbours.
	'\u00ad': "", '\u200b': "", '\u200d': "", '\ufe0f': "", '\ufeff': "",

	// TeX has no commands for the Greek and Ukrainian letters that look Latin.
	'Ї': `\"{I}`, 'ї': `\"{\i}`,
	'Α': "A", 'Β': "B", 'Ε': "E", 'Ζ': "Z", 'Η': "H", 'Ι': "I", 'Κ': "K", 'Μ': "M", 'Ν': "N", 'Ο': "O",
	'Ρ': "P", 'Τ': "T", 'Χ': "X",
}

var mathSymbols = map[rune]string{
	'α': `\alpha`, 'β': `\beta`, 'γ': `\gamma`, 'δ': `\delta`, 'ε': `\varepsilon`, 'ϵ': `\epsilon`, 'ζ': `\zeta`,
	'η': `\eta`, 'θ': `\theta`, 'ϑ': `\vartheta`, 'ι': `\iota`, 'κ': `\kappa`, 'λ': `\lambda`, 'μ': `\mu`,
	'ν': `\nu`, 'ξ': `\xi`, 'ο': `o`, 'π': `\pi`, 'ρ': `\rho`, 'σ': `\sigma`, 'ς': `\varsigma`, 'τ': `\tau`,
	'υ': `\upsilon`, 'φ': `\varphi`, 'ϕ': `\phi`, 'χ': `\chi`, 'ψ': `\psi`, 'ω': `\omega`,
	'ά': `\acute\alpha`, 'έ': `\acute\varepsilon`, 'ή': `\acute\eta`, 'ί': `\acute\iota`, 'ό': `\acute o`,
	'ύ': `\acute\upsilon`, 'ώ': `\acute\omega`,
	'Γ': `\Gamma`, 'Δ': `\Delta`, 'Θ': `\Theta`, 'Λ': `\Lambda`, 'Ξ': `\Xi`, 'Π': `\Pi`, 'Σ': `\Sigma`,
	'Υ': `\Upsilon`, 'Φ': `\Phi`, 'Ψ': `\Psi`, 'Ω': `\Omega`,

	'−': `-`, '±': `\pm`, '∓': `\mp`, '×': `\times`, '⋅': `\cdot`, '∘': `\circ`, '∗': `\ast`, '⋆': `\star`,
	'★': `\star`, '⊕': `\oplus`, '⊗': `\otimes`, '⊙': `\odot`, '√': `\surd`, '∑': `\sum`, '∏': `\prod`, '∫': `\int`,
	'≠': `\ne`, '≤': `\le`, '≥': `\ge`, '≪': `\ll`, '≫': `\gg`, '≈': `\approx`, '≃': `\simeq`, '≅': `\cong`,
	'∼': `\sim`, '≡': `\equiv`, '∝': `\propto`, '⊥': `\perp`, '⊤': `\top`, '‖': `\|`, '∥': `\|`,
	'∈': `\in`, '∉': `\notin`, '⊂': `\subset`, '⊆': `\subseteq`, '∩': `\cap`, '∪': `\cup`, '∅': `\emptyset`,
	'∧': `\wedge`, '∨': `\vee`, '∀': `\forall`, '∃': `\exists`,
	'∞': `\infty`, '∂': `\partial`, '∇': `\nabla`, '∆': `\Delta`, 'ℓ': `\ell`, '′': `'`, '″': `''`,
	'⟨': `\langle`, '⟩': `\rangle`, '⌊': `\lfloor`, '⌋': `\rfloor`, '⌈': `\lceil`, '⌉': `\rceil`,
	'→': `\to`, '←': `\gets`, '↑': `\uparrow`, '↓': `\downarrow`, '↔': `\leftrightarrow`, '⇒': `\Rightarrow`,
}

// Each of the subscripts and superscripts stands for the character at its place in scripted.
const (
	scripted     = "0123456789+−nikpT"
	subscripts   = "₀₁₂₃₄₅₆₇₈₉₊₋ₙᵢₖₚ"
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱᵏᵖᵀ"
)
