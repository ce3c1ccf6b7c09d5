"""Names the type of an element of XML or HTML, as lxml parses it."""

from typing import TypeAlias

from lxml import etree

# Despite the underscore, this is the name that lxml documents. `etree.Element` only makes one.
Element: TypeAlias = etree._Element
