import { expect, test } from 'vitest';
import { checkValue } from '../../src/dpi/check-value.js';
import { setup } from './setup.js';

// Each made by: printf %s "$TEXT" | openssl dgst -sha256 -hmac "$KEY" -binary | base64
test.each([
  ['key', '12345123US21', 'VXnjebvOOS/5Bj2Tvkl2t0dGv54R9mgPeBzxAj24LWA='],
  ['clé-비밀', '3201901000000홍길동😀KR21', 'UP1w7HWuIGO/mGHa8U9bWyakqEFC4VcxZdBM9EyMg90='],
  ['key', '', 'XV0TlWPJW1lnub2ajJsjOp3ttFByeUzSMtwbdIMmB9A='],
  ['key', 'a'.repeat(55), 'XHU6xM8Voo57WgRbqM514CVFoxPzJgIddwkS92j7U+8='],
  ['key', 'a'.repeat(56), '6WE6QDZSqlhz26i1byI4JiNuh1WajYrGMZBhN5bSMZo='],
  ['key', 'a'.repeat(64), 'dyB1cepCQ62ODyIGeaYvkDO20vWfjURRfY6cSFe5b6A='],
  ['key', 'a'.repeat(1000), '22Nq3KHWjDrSs4okkzhwExxF9VJiv48HsMm9xyjuX7k='],
  ['k'.repeat(64), 'text', 'BBS7HYwMRVbNsgKHJ7FmEK43exoZS22x+FPUKX8jKbw='],
  ['k'.repeat(65), 'text', 'W2lYASPj1+eIt+g1KsN6Mke5EcXsCDcUe3QQmmOC0/U='],
])('matches openssl vector %#', (key, text, expected) => {
  expect(checkValue(key, [text])).toBe(expected);
});

test("accepts openssl's value for 123US, and signs the reply as openssl signs 100000EOF2coinsfilm", async () => {
  const catalog = ['coins', 'film'].map((id) => ({ id, title: id, type: 'consumable' as const, price: '1' }));
  const CheckValue = 'eSHPu7m3RCbfI970XEY55vSVw2Kmv/QhxsRRC0AXwjg=';
  const reply = await setup({ catalog }).post('cont/list', { AppID: '123', CountryCode: 'US', CheckValue });
  expect(reply.CheckValue).toBe('L1HL64RIoRasxsmG3MuoFqJsxpyBYaBkeEMFKV8zbpY=');
});
