// Finds the passages in which every word of the query starts some word, whatever the case and accents.
(() => {
  const most = 50, before = 70, length = 240;
  const weights = { glossary: 2, notebook: 1, references: 1, teaching: 0.7, api: 0.5 };
  const [box, found, results, index] = ["query", "found", "results", "index"].map(id => document.getElementById(id));

  // One character stays one character, so that a place in the folded text is the same place in the original.
  const fold = text => text.replace(/[^\0-\x7f]/g, c => c.normalize("NFD")[0]).toLowerCase();
  const passages = JSON.parse(index.textContent).flatMap(([kind, address, place, parts]) =>
    parts.map(([anchor, title, text, code]) => ({
      kind, place, text, code, title: title || place,
      address: anchor ? `${address}#${encodeURIComponent(anchor)}` : address,
      folded: [title, text, code, place].map(fold),
    })));

  const pattern = words => new RegExp(`(?<![\\p{L}\\p{N}])(?:${words.join("|")})`, "gu");
  const wordsOf = text => text.match(/[\p{L}\p{N}]+/gu) ?? [];

  function score(passage, words, patterns) {
    let total = 0;
    for (const one of patterns) {
      const [title, text, code, place] = passage.folded.map(part => part.match(one)?.length ?? 0);
      if (title + text + code + place === 0) return 0;
      total += (title ? 5 : 0) + 1.5 * Math.log2(1 + Math.min(text, 7)) + (code ? 0.5 : 0) + (place ? 1 : 0);
    }
    const phrase = ` ${words.join(" ")} `, [title, text] = passage.folded.slice(0, 2).map(part => ` ${wordsOf(part).join(" ")} `);
    total += title === phrase ? 30 : title.includes(phrase) ? 6 : text.includes(phrase) ? 3 : 0;
    return total * weights[passage.kind];
  }

  // Built from text nodes, so that a notebook's words are never read as HTML.
  function marked(tag, text, any) {
    const element = document.createElement(tag);
    let end = 0;
    for (const hit of fold(text).matchAll(any)) {
      const mark = document.createElement("mark");
      mark.textContent = text.slice(hit.index, hit.index + hit[0].length);
      element.append(text.slice(end, hit.index), mark);
      end = hit.index + hit[0].length;
    }
    element.append(text.slice(end));
    return element;
  }

  function excerpt(passage, any) {
    const [inText, inCode] = [1, 2].map(part => passage.folded[part].search(any));
    const [text, at] = inText < 0 && inCode >= 0 ? [passage.code, inCode] : [passage.text, inText];
    const start = at > before ? text.lastIndexOf(" ", at - before) + 1 : 0;
    return (start > 0 ? "… " : "") + text.slice(start, start + length) + (start + length < text.length ? " …" : "");
  }

  function search() {
    const words = wordsOf(fold(box.value)), patterns = words.map(word => pattern([word])), any = pattern(words);
    const hits = words.length === 0 ? [] : passages.map(passage => [score(passage, words, patterns), passage])
      .filter(([value]) => value > 0).sort((a, b) => b[0] - a[0]);
    found.textContent = words.length === 0 ? "" : hits.length === 0 ? "Nothing has all of these words."
      : hits.length > most ? `The best ${most} of ${hits.length} passages.` : `${hits.length} found.`;
    results.replaceChildren(...hits.slice(0, most).map(([, passage]) => {
      const [item, place, link] = [document.createElement("li"), document.createElement("small"), marked("a", passage.title, any)];
      link.href = passage.address;
      place.textContent = passage.place;
      item.append(link, place, marked("p", excerpt(passage, any), any));
      return item;
    }));
  }

  box.value = new URLSearchParams(location.search).get("q") ?? "";
  box.oninput = () => {
    search();
    // The address keeps the query, so that Back returns to these results.
    try { history.replaceState(null, "", `?q=${encodeURIComponent(box.value)}`); } catch { /* not every browser lets a file */ }
  };
  search();
})();
