// The least that a store could be: Preact, one catalog request and one button, from storage if it is there.
import { h, render } from 'preact';

const draw = ({ ItemID, ItemTitle }) =>
  render(h('button', { 'data-item-id': ItemID }, ItemTitle), document.body);

const stored = localStorage.getItem('product');
if (stored) draw(JSON.parse(stored));
else {
  fetch(CATALOG_URL, CATALOG_REQUEST)
    .then((response) => response.json())
    .then(({ ItemDetails: [product] }) => {
      draw(product);
      localStorage.setItem('product', JSON.stringify(product));
    });
}
