"""A small trAnnot file and its documents, to vary."""

ENGLISH = "<html><body><p>The cat sleeps. It <i>dreams</i> now.</p><img/></body></html>"
FRENCH = "<!DOCTYPE html><html><body><p>Le chat dort. Il rêve.</p></body></html>"

HEAD = """<?xml version="1.0" encoding="utf-8"?>
<trAnnot xmlns="http://transread.limsi.fr" version="1.1">
<docList>
<docName id="en" xml:lang="en">en.xhtml</docName>
<docName id="fr" xml:lang="fr">fr.xhtml</docName>
</docList>
"""
VALID = f"""{HEAD}<linkList level="sentence">
<linkGroup type="alignment"><docPart doc="en"/><docPart doc="fr"/>
<link id="s1" certainty="0.9">
<docSpan beginPos="en 0.0.0.0-0" endPos="en 0.0.0.0-14"/>
<docSpan beginPos="fr 1.0.0.0-0" endPos="fr 1.0.0.0-12"/></link>
<link id="s2" certainty="0.4">
<docSpan beginPos="en 0.0.0.0-16" endPos="en 0.0.0.2-4"/>
<docSpan beginPos="fr 1.0.0.0-14" endPos="fr 1.0.0.0-21"/></link>
</linkGroup></linkList>
<linkList level="token">
<linkGroup type="alignment"><docPart doc="en"/><docPart doc="fr"/>
<link id="w1" certainty="0.8">
<docSpan beginPos="en 0.0.0.0-4" endPos="en 0.0.0.0-6" context="s1"/>
<docSpan beginPos="fr 1.0.0.0-3" endPos="fr 1.0.0.0-6" context="s1"/></link>
<link id="w2" certainty="1">
<docSpan beginPos="en 0.0.0.1.0-0" endPos="en 0.0.0.1.0-5" context="s2"/>
<docSpan beginPos="fr 1.0.0.0-17" endPos="fr 1.0.0.0-20" context="s2"/></link>
</linkGroup>
<linkGroup type="annotation"><docPart doc="en"/>
<annotation id="n1" type="gram"><docSpan beginPos="en 0.0.0.0-8" endPos="en 0.0.0.0-13">sleeps</docSpan>
<mark cat="lemma">sleep</mark></annotation>
</linkGroup></linkList>
</trAnnot>
"""  # noqa: E501


def save(folder, text=VALID, documents=True):
    folder.mkdir(exist_ok=True)
    if documents:
        (folder / "en.xhtml").write_text(ENGLISH, encoding="utf-8")
        (folder / "fr.xhtml").write_text(FRENCH, encoding="utf-8")
    (folder / "links.xml").write_text(text, encoding="utf-8")
    return folder / "links.xml"
