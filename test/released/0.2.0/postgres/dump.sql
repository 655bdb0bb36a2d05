--
-- PostgreSQL database dump
--


-- Dumped from database version 15.18 (Debian 15.18-0+deb12u1)
-- Dumped by pg_dump version 15.18 (Debian 15.18-0+deb12u1)

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: checkout_adjustments; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.checkout_adjustments (
    scope text NOT NULL,
    action text NOT NULL,
    request_id text NOT NULL,
    adjustment text NOT NULL
);


--
-- Name: checkout_erased_credits; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.checkout_erased_credits (
    hash text NOT NULL
);


--
-- Name: checkout_events; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.checkout_events (
    id text NOT NULL,
    queue text NOT NULL,
    scope text NOT NULL,
    sequence double precision NOT NULL,
    event text NOT NULL
);


--
-- Name: checkout_first_revision; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.checkout_first_revision (
    revision bigint NOT NULL
);


--
-- Name: checkout_jobs; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.checkout_jobs (
    queue text NOT NULL,
    kind text NOT NULL,
    key text NOT NULL,
    data text NOT NULL,
    due_at double precision,
    attempts integer DEFAULT 0 NOT NULL,
    last_error text,
    lease text,
    leased_until double precision DEFAULT 0 NOT NULL,
    rescheduled integer DEFAULT 0 NOT NULL
);


--
-- Name: checkout_ledgers; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.checkout_ledgers (
    scope text NOT NULL,
    revision bigint NOT NULL,
    synced_at double precision NOT NULL,
    summary text NOT NULL,
    state text,
    country text
);


--
-- Name: checkout_migrations; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.checkout_migrations (
    name text NOT NULL
);


--
-- Name: checkout_receivers; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.checkout_receivers (
    queue text NOT NULL,
    receiver text NOT NULL
);


--
-- Name: checkout_records; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.checkout_records (
    scope text NOT NULL,
    kind text NOT NULL,
    id text NOT NULL,
    "position" integer NOT NULL,
    record text NOT NULL
);


--
-- Name: galaxy_events; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.galaxy_events (
    store text NOT NULL,
    id text NOT NULL,
    arrival integer NOT NULL,
    signed_at double precision NOT NULL,
    received_at double precision NOT NULL,
    purchase text,
    claims text NOT NULL
);


--
-- Name: galaxy_purchases; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.galaxy_purchases (
    store text NOT NULL,
    purchase text NOT NULL,
    chain text NOT NULL,
    outcome text NOT NULL,
    due_at double precision,
    record text NOT NULL
);


--
-- Name: galaxy_stores; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.galaxy_stores (
    store text NOT NULL,
    arrivals integer NOT NULL
);


--
-- Name: wallet_cards; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.wallet_cards (
    card text NOT NULL,
    signed_at double precision NOT NULL,
    precedence integer NOT NULL,
    state text NOT NULL
);


--
-- Name: wallet_tokens; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.wallet_tokens (
    token text NOT NULL,
    signed_at double precision NOT NULL,
    used_for text NOT NULL
);


--
-- Data for Name: checkout_adjustments; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.checkout_adjustments VALUES ('3201901000000/PRD/viewer-2', 'grant', 'gift-0', '{"action":"grant","at":1793620800000,"requestId":"gift-0","balance":"gems","amount":1}');
INSERT INTO public.checkout_adjustments VALUES ('3201901000000/PRD/viewer-2', 'grant', 'gift-1', '{"action":"grant","at":1794139860000,"requestId":"gift-1","balance":"gold","amount":40,"note":"For the outage"}');
INSERT INTO public.checkout_adjustments VALUES ('3201901000000/PRD/viewer-2', 'grant', 'gift-2', '{"action":"grant","at":1794139860000,"requestId":"gift-2","entitlement":"premium","note":"For the outage","title":"On us","endsAt":1796731860000}');
INSERT INTO public.checkout_adjustments VALUES ('3201901000000/PRD/viewer-2', 'grant', 'gift-3', '{"action":"grant","at":1794139860000,"requestId":"gift-3","entitlement":"film","note":"For the outage"}');
INSERT INTO public.checkout_adjustments VALUES ('3201901000000/PRD/viewer-2', 'grant', 'gift-4', '{"action":"grant","at":1794139860000,"requestId":"gift-4","entitlement":"sports","note":"For the outage"}');
INSERT INTO public.checkout_adjustments VALUES ('3201901000000/PRD/viewer-2', 'revoke', 'revoke-1', '{"action":"revoke","at":1794139920000,"requestId":"revoke-1","entitlement":"sports","note":"For the outage"}');
INSERT INTO public.checkout_adjustments VALUES ('3201901000000/PRD/viewer-2', 'revoke', 'revoke-2', '{"action":"revoke","at":1794139920000,"requestId":"revoke-2","balance":"gold","amount":10,"note":"For the outage"}');


--
-- Data for Name: checkout_erased_credits; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.checkout_erased_credits VALUES ('0b53f779ad2a369cae6c501f82e6fdcf919281342d388e9d63c4b98473b6f09b');
INSERT INTO public.checkout_erased_credits VALUES ('7d72a5c4fd2a6d0ea9e91f7629934c0f095673d71e3ef779fa208d0d3abbcd58');


--
-- Data for Name: checkout_events; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.checkout_events VALUES ('evt_bb1d056ec3c447f1ad8693b33443bff0', '3201901000000/PRD', '3201901000000/PRD/viewer-2', 1793620800000, '{"id":"evt_bb1d056ec3c447f1ad8693b33443bff0","type":"purchase.delivered","timestamp":"2026-11-02T12:00:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-2","sequence":1793620800000,"invoiceId":"gift:gift-0","productId":"gift:gems","title":"1 gems","productType":"consumable","source":"gift","price":"","currency":"","orderedAt":1793620800000,"refunded":false,"entitlements":[],"credit":{"balance":"gems","amount":1},"access":{},"balances":{"gems":1}}}');
INSERT INTO public.checkout_events VALUES ('evt_599e409b73e14ccc814cae94ed0acee9', '3201901000000/PRD', '3201901000000/PRD/viewer-1', 1793966460000, '{"id":"evt_599e409b73e14ccc814cae94ed0acee9","type":"purchase.delivered","timestamp":"2026-11-06T12:01:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-1","sequence":1793966460000,"invoiceId":"SB1000000001","productId":"coins","title":"100 coins","productType":"consumable","source":"samsung-checkout","price":"0.99","currency":"USD","orderedAt":1793966460000,"refunded":false,"entitlements":[],"credit":{"balance":"gold","amount":100},"access":{},"balances":{"gold":80}}}');
INSERT INTO public.checkout_events VALUES ('evt_97013627151846839eab5e7b70169573', '3201901000000/PRD', '3201901000000/PRD/viewer-1', 1793966520000, '{"id":"evt_97013627151846839eab5e7b70169573","type":"purchase.delivered","timestamp":"2026-11-06T12:02:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-1","sequence":1793966520000,"invoiceId":"SB1000000002","productId":"pass","title":"Day pass","productType":"limited-period","source":"samsung-checkout","price":"1.99","currency":"USD","orderedAt":1793966520000,"refunded":false,"entitlements":["pass"],"endsAt":1794052920000,"access":{"pass":{"endsAt":1794052920000}},"balances":{"gold":80}}}');
INSERT INTO public.checkout_events VALUES ('evt_42047250d4e941e6918f40e18d5bf252', '3201901000000/PRD', '3201901000000/PRD/viewer-1', 1794139320000, '{"id":"evt_42047250d4e941e6918f40e18d5bf252","type":"entitlement.ended","timestamp":"2026-11-08T12:02:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-1","sequence":1794139320000,"invoiceId":"SB1000000002","productId":"pass","title":"Day pass","productType":"limited-period","source":"samsung-checkout","price":"1.99","currency":"USD","orderedAt":1793966520000,"refunded":false,"entitlements":["pass"],"endsAt":1794052920000,"entitlement":"pass","access":{},"balances":{"gold":80}}}');
INSERT INTO public.checkout_events VALUES ('evt_8ce9418313464ff1864b4ef34847e07b', '3201901000000/PRD', '3201901000000/PRD/viewer-1', 1794139380000, '{"id":"evt_8ce9418313464ff1864b4ef34847e07b","type":"purchase.delivered","timestamp":"2026-11-08T12:03:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-1","sequence":1794139380000,"invoiceId":"SB1000000003","productId":"coins","title":"100 coins","productType":"consumable","source":"samsung-checkout","price":"0.99","currency":"USD","orderedAt":1794139380000,"refunded":false,"entitlements":[],"credit":{"balance":"gold","amount":100},"access":{},"balances":{"gold":180}}}');
INSERT INTO public.checkout_events VALUES ('evt_5a507fe09a7942b28230953de47aef66', '3201901000000/PRD', '3201901000000/PRD/viewer-1', 1794139440000, '{"id":"evt_5a507fe09a7942b28230953de47aef66","type":"purchase.delivered","timestamp":"2026-11-08T12:04:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-1","sequence":1794139440000,"invoiceId":"SB1000000004","productId":"film","title":"Été à Séoul 서울","productType":"non-consumable","source":"samsung-checkout","price":"9.99","currency":"USD","orderedAt":1794139440000,"refunded":false,"entitlements":["film"],"access":{"film":{}},"balances":{"gold":180}}}');
INSERT INTO public.checkout_events VALUES ('evt_f3974647a2114414982e89d217aa7e8d', '3201901000000/PRD', '3201901000000/PRD/viewer-1', 1794139500000, '{"id":"evt_f3974647a2114414982e89d217aa7e8d","type":"purchase.delivered","timestamp":"2026-11-08T12:05:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-1","sequence":1794139500000,"invoiceId":"SB1000000005","productId":"pass","title":"Day pass","productType":"limited-period","source":"samsung-checkout","price":"1.99","currency":"USD","orderedAt":1794139500000,"refunded":false,"entitlements":["pass"],"endsAt":1794225900000,"access":{"film":{},"pass":{"endsAt":1794225900000}},"balances":{"gold":180}}}');
INSERT INTO public.checkout_events VALUES ('evt_c503aff18c9a4727953db44f9af67c2f', '3201901000000/PRD', '3201901000000/PRD/viewer-1', 1794139560000, '{"id":"evt_c503aff18c9a4727953db44f9af67c2f","type":"purchase.delivered","timestamp":"2026-11-08T12:06:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-1","sequence":1794139560000,"invoiceId":"SB1000000006","productId":"month","title":"Monthly","productType":"subscription","source":"samsung-checkout","price":"7.99","currency":"USD","orderedAt":1794139560000,"refunded":false,"entitlements":["premium"],"endsAt":1796731560000,"subscription":{"status":"active","renews":true,"nextPaymentAt":1796731560000},"access":{"film":{},"pass":{"endsAt":1794225900000},"premium":{"endsAt":1796731560000}},"balances":{"gold":180}}}');
INSERT INTO public.checkout_events VALUES ('evt_ce461e9ed44a4bccae2177d41353320b', '3201901000000/PRD', '3201901000000/PRD/viewer-1', 1794139620000, '{"id":"evt_ce461e9ed44a4bccae2177d41353320b","type":"purchase.delivered","timestamp":"2026-11-08T12:07:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-1","sequence":1794139620000,"invoiceId":"SB1000000007","productId":"sports","title":"Sports","productType":"subscription","source":"samsung-checkout","price":"14.99","currency":"USD","orderedAt":1794139620000,"refunded":false,"entitlements":["sports"],"endsAt":1796731620000,"subscription":{"status":"active","renews":true,"nextPaymentAt":1796731620000},"access":{"film":{},"pass":{"endsAt":1794225900000},"premium":{"endsAt":1796731560000},"sports":{"endsAt":1796731620000}},"balances":{"gold":180}}}');
INSERT INTO public.checkout_events VALUES ('evt_119802f677774ffd86c29f5734681166', '3201901000000/PRD', '3201901000000/PRD/viewer-1', 1794139620001, '{"id":"evt_119802f677774ffd86c29f5734681166","type":"subscription.cancelled","timestamp":"2026-11-08T12:07:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-1","sequence":1794139620001,"invoiceId":"SB1000000007","productId":"sports","title":"Sports","productType":"subscription","source":"samsung-checkout","price":"14.99","currency":"USD","orderedAt":1794139620000,"refunded":false,"entitlements":["sports"],"endsAt":1796731620000,"subscription":{"status":"cancelled-by-buyer","renews":false},"access":{"film":{},"pass":{"endsAt":1794225900000},"premium":{"endsAt":1796731560000},"sports":{"endsAt":1796731620000}},"balances":{"gold":180}}}');
INSERT INTO public.checkout_events VALUES ('evt_e2e315badb9549a78528faf66d5f3867', '3201901000000/PRD', '3201901000000/PRD/viewer-1', 1794139680000, '{"id":"evt_e2e315badb9549a78528faf66d5f3867","type":"purchase.delivered","timestamp":"2026-11-08T12:08:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-1","sequence":1794139680000,"invoiceId":"SB1000000008","productId":"coins","title":"100 coins","productType":"consumable","source":"samsung-checkout","price":"0.99","currency":"USD","orderedAt":1794139680000,"refunded":false,"entitlements":[],"credit":{"balance":"gold","amount":100},"access":{"film":{},"pass":{"endsAt":1794225900000},"premium":{"endsAt":1796731560000},"sports":{"endsAt":1796731620000}},"balances":{"gold":245}}}');
INSERT INTO public.checkout_events VALUES ('evt_2eeb205073a24c95a23288aad2cb7324', '3201901000000/PRD', '3201901000000/PRD/viewer-1', 1794139680001, '{"id":"evt_2eeb205073a24c95a23288aad2cb7324","type":"purchase.refunded","timestamp":"2026-11-08T12:08:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-1","sequence":1794139680001,"invoiceId":"SB1000000008","productId":"coins","title":"100 coins","productType":"consumable","source":"samsung-checkout","price":"0.99","currency":"USD","orderedAt":1794139680000,"refunded":true,"entitlements":[],"credit":{"balance":"gold","amount":100},"access":{"film":{},"pass":{"endsAt":1794225900000},"premium":{"endsAt":1796731560000},"sports":{"endsAt":1796731620000}},"balances":{"gold":145}}}');
INSERT INTO public.checkout_events VALUES ('evt_7334b8c8b1f4471c998657c58da6b77e', '3201901000000/PRD', '3201901000000/PRD/viewer-1', 1794139800000, '{"id":"evt_7334b8c8b1f4471c998657c58da6b77e","type":"purchase.delivered","timestamp":"2026-11-08T12:10:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-1","sequence":1794139800000,"invoiceId":"SB1000000009","productId":"dune_rent","title":"Dune Sea","productType":"limited-period","source":"samsung-checkout","price":"3.99","currency":"USD","orderedAt":1794139800000,"refunded":false,"entitlements":["dune"],"endsAt":1794312600000,"access":{"film":{},"pass":{"endsAt":1794225900000},"premium":{"endsAt":1796731560000},"sports":{"endsAt":1796731620000},"dune":{"endsAt":1794312600000}},"balances":{"gold":145}}}');
INSERT INTO public.checkout_events VALUES ('evt_33b447dc2ed14d4ea2c54156d9980e2d', '3201901000000/PRD', '3201901000000/PRD/viewer-1', 1794139860000, '{"id":"evt_33b447dc2ed14d4ea2c54156d9980e2d","type":"purchase.delivered","timestamp":"2026-11-08T12:11:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-1","sequence":1794139860000,"invoiceId":"galaxy:1dc17e88620a352be5021d089f01702451e55c511ef1a2c62d36ec6dfaad9a45","productId":"phone_month","title":"Music","productType":"subscription","source":"galaxy-store","price":"4.99","currency":"USD","orderedAt":1794139860000,"refunded":false,"entitlements":["music"],"endsAt":1796731860000,"subscription":{"status":"active","renews":true,"nextPaymentAt":1796731860000},"access":{"film":{},"pass":{"endsAt":1794225900000},"premium":{"endsAt":1796731560000},"sports":{"endsAt":1796731620000},"dune":{"endsAt":1794312600000},"music":{"endsAt":1796731860000}},"balances":{"gold":145}}}');
INSERT INTO public.checkout_events VALUES ('evt_4667aafa2c714077aa14493acb6f79b3', '3201901000000/PRD', '3201901000000/PRD/viewer-2', 1794139860000, '{"id":"evt_4667aafa2c714077aa14493acb6f79b3","type":"purchase.delivered","timestamp":"2026-11-08T12:11:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-2","sequence":1794139860000,"invoiceId":"gift:gift-1","productId":"gift:gold","title":"40 gold","productType":"consumable","source":"gift","price":"","currency":"","orderedAt":1794139860000,"refunded":false,"entitlements":[],"credit":{"balance":"gold","amount":40},"access":{},"balances":{"gems":1,"gold":40}}}');
INSERT INTO public.checkout_events VALUES ('evt_e32768a726af4818a3c60e2114761679', '3201901000000/PRD', '3201901000000/PRD/viewer-2', 1794139860001, '{"id":"evt_e32768a726af4818a3c60e2114761679","type":"purchase.delivered","timestamp":"2026-11-08T12:11:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-2","sequence":1794139860001,"invoiceId":"gift:gift-2","productId":"gift:premium","title":"On us","productType":"limited-period","source":"gift","price":"","currency":"","orderedAt":1794139860000,"refunded":false,"entitlements":["premium"],"endsAt":1796731860000,"access":{"premium":{"endsAt":1796731860000}},"balances":{"gems":1,"gold":40}}}');
INSERT INTO public.checkout_events VALUES ('evt_a17c1779fd3f4016b140b1f2da3ded5f', '3201901000000/PRD', '3201901000000/PRD/viewer-2', 1794139860002, '{"id":"evt_a17c1779fd3f4016b140b1f2da3ded5f","type":"purchase.delivered","timestamp":"2026-11-08T12:11:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-2","sequence":1794139860002,"invoiceId":"gift:gift-3","productId":"gift:film","title":"film","productType":"non-consumable","source":"gift","price":"","currency":"","orderedAt":1794139860000,"refunded":false,"entitlements":["film"],"access":{"premium":{"endsAt":1796731860000},"film":{}},"balances":{"gems":1,"gold":40}}}');
INSERT INTO public.checkout_events VALUES ('evt_b50868605ae643bf99eeba57f2acbcf9', '3201901000000/PRD', '3201901000000/PRD/viewer-2', 1794139860003, '{"id":"evt_b50868605ae643bf99eeba57f2acbcf9","type":"purchase.delivered","timestamp":"2026-11-08T12:11:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-2","sequence":1794139860003,"invoiceId":"gift:gift-4","productId":"gift:sports","title":"sports","productType":"non-consumable","source":"gift","price":"","currency":"","orderedAt":1794139860000,"refunded":false,"entitlements":["sports"],"access":{"premium":{"endsAt":1796731860000},"film":{},"sports":{}},"balances":{"gems":1,"gold":40}}}');
INSERT INTO public.checkout_events VALUES ('evt_b2274593366d46f3ba3561700679e0e4', '3201901000000/PRD', '3201901000000/PRD/viewer-2', 1794139920000, '{"id":"evt_b2274593366d46f3ba3561700679e0e4","type":"purchase.refunded","timestamp":"2026-11-08T12:12:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-2","sequence":1794139920000,"invoiceId":"gift:gift-4","productId":"gift:sports","title":"sports","productType":"non-consumable","source":"gift","price":"","currency":"","orderedAt":1794139860000,"refunded":true,"entitlements":["sports"],"access":{"premium":{"endsAt":1796731860000},"film":{}},"balances":{"gems":1,"gold":40}}}');
INSERT INTO public.checkout_events VALUES ('evt_8bf89e647736411cb0fce6e1aff559a1', '3201901000000/PRD', '3201901000000/PRD/viewer-2', 1794139920001, '{"id":"evt_8bf89e647736411cb0fce6e1aff559a1","type":"entitlement.ended","timestamp":"2026-11-08T12:12:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-2","sequence":1794139920001,"invoiceId":"gift:gift-4","productId":"gift:sports","title":"sports","productType":"non-consumable","source":"gift","price":"","currency":"","orderedAt":1794139860000,"refunded":true,"entitlements":["sports"],"entitlement":"sports","access":{"premium":{"endsAt":1796731860000},"film":{}},"balances":{"gems":1,"gold":40}}}');
INSERT INTO public.checkout_events VALUES ('evt_e91cf909aff941018990fbee3bf65dae', '3201901000000/PRD', '3201901000000/PRD/viewer-4', 1794139980000, '{"id":"evt_e91cf909aff941018990fbee3bf65dae","type":"purchase.delivered","timestamp":"2026-11-08T12:13:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-4","sequence":1794139980000,"invoiceId":"galaxy:a20df6d4e18ce9e04d186a74880c04369aeaffd781416d9974fdd5e8b78b6ec4","productId":"phone_coins","title":"phone_coins","productType":"consumable","source":"galaxy-store","price":"0.99","currency":"USD","orderedAt":1794139920000,"refunded":false,"entitlements":[],"credit":{"balance":"gold","amount":50},"access":{},"balances":{"gold":50}}}');
INSERT INTO public.checkout_events VALUES ('evt_8588f5d74c69408bbe0af954d141a1db', '3201901000000/PRD', '3201901000000/PRD/viewer-4', 1794140040000, '{"id":"evt_8588f5d74c69408bbe0af954d141a1db","type":"purchase.delivered","timestamp":"2026-11-08T12:14:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-4","sequence":1794140040000,"invoiceId":"galaxy:9aa6d1eafe42bd2d85bc8ad182781b4a42b029b52bb7a3b796f306b7d4c3aaa7","productId":"phone_film","title":"A film","productType":"non-consumable","source":"galaxy-store","price":"0.99","currency":"USD","orderedAt":1794139980000,"refunded":false,"entitlements":["phone_film"],"access":{"phone_film":{}},"balances":{"gold":50}}}');
INSERT INTO public.checkout_events VALUES ('evt_d9ff5f54f9ce4315aa60bfeba708a6a1', '3201901000000/PRD', '3201901000000/PRD/viewer-4', 1794140100000, '{"id":"evt_d9ff5f54f9ce4315aa60bfeba708a6a1","type":"purchase.delivered","timestamp":"2026-11-08T12:15:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-4","sequence":1794140100000,"invoiceId":"galaxy:0b20399f588b59f210316d7e6c8e5c51f076b39fd5f43bc045759879a62695ec","productId":"phone_album","title":"phone_album","productType":"non-consumable","source":"galaxy-store","price":"0.99","currency":"USD","orderedAt":1794140040000,"refunded":false,"entitlements":["phone_album"],"access":{"phone_film":{},"phone_album":{}},"balances":{"gold":50}}}');
INSERT INTO public.checkout_events VALUES ('evt_bc63f0d68b94402bb0042f669faba186', '3201901000000/PRD', '3201901000000/PRD/viewer-4', 1794140100001, '{"id":"evt_bc63f0d68b94402bb0042f669faba186","type":"purchase.refunded","timestamp":"2026-11-08T12:15:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-4","sequence":1794140100001,"invoiceId":"galaxy:0b20399f588b59f210316d7e6c8e5c51f076b39fd5f43bc045759879a62695ec","productId":"phone_album","title":"phone_album","productType":"non-consumable","source":"galaxy-store","price":"0.99","currency":"USD","orderedAt":1794140040000,"refunded":true,"entitlements":["phone_album"],"access":{"phone_film":{}},"balances":{"gold":50}}}');
INSERT INTO public.checkout_events VALUES ('evt_3bf108b505ed4169afafddedd58a9eb2', '3201901000000/PRD', '3201901000000/PRD/viewer-4', 1794140100002, '{"id":"evt_3bf108b505ed4169afafddedd58a9eb2","type":"entitlement.ended","timestamp":"2026-11-08T12:15:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-4","sequence":1794140100002,"invoiceId":"galaxy:0b20399f588b59f210316d7e6c8e5c51f076b39fd5f43bc045759879a62695ec","productId":"phone_album","title":"phone_album","productType":"non-consumable","source":"galaxy-store","price":"0.99","currency":"USD","orderedAt":1794140040000,"refunded":true,"entitlements":["phone_album"],"entitlement":"phone_album","access":{"phone_film":{}},"balances":{"gold":50}}}');
INSERT INTO public.checkout_events VALUES ('evt_082302827a214c7496a6993e5504cdbb', '3201901000000/PRD', '3201901000000/PRD/viewer-5', 1794140160000, '{"id":"evt_082302827a214c7496a6993e5504cdbb","type":"purchase.delivered","timestamp":"2026-11-08T12:16:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-5","sequence":1794140160000,"invoiceId":"galaxy:d65c075fe099b05ce99cee35b4bba076851e320cfa1650b68fde2a0b99706203","productId":"phone_book","title":"phone_book","productType":"non-consumable","source":"galaxy-store","price":"0.99","currency":"USD","orderedAt":1794140100000,"refunded":false,"entitlements":["phone_book"],"access":{"phone_book":{}},"balances":{}}}');
INSERT INTO public.checkout_events VALUES ('evt_5163c641c2aa4beda3968c1cbcb4fa15', '3201901000000/PRD', '3201901000000/PRD/viewer-5', 1794140160001, '{"id":"evt_5163c641c2aa4beda3968c1cbcb4fa15","type":"purchase.refunded","timestamp":"2026-11-08T12:16:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-5","sequence":1794140160001,"invoiceId":"galaxy:d65c075fe099b05ce99cee35b4bba076851e320cfa1650b68fde2a0b99706203","productId":"phone_book","title":"phone_book","productType":"non-consumable","source":"galaxy-store","price":"0.99","currency":"USD","orderedAt":1794140100000,"refunded":true,"entitlements":["phone_book"],"access":{},"balances":{}}}');
INSERT INTO public.checkout_events VALUES ('evt_d4bf302ea6df4d0eb62cc979866e0d65', '3201901000000/PRD', '3201901000000/PRD/viewer-5', 1794140160002, '{"id":"evt_d4bf302ea6df4d0eb62cc979866e0d65","type":"entitlement.ended","timestamp":"2026-11-08T12:16:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-5","sequence":1794140160002,"invoiceId":"galaxy:d65c075fe099b05ce99cee35b4bba076851e320cfa1650b68fde2a0b99706203","productId":"phone_book","title":"phone_book","productType":"non-consumable","source":"galaxy-store","price":"0.99","currency":"USD","orderedAt":1794140100000,"refunded":true,"entitlements":["phone_book"],"entitlement":"phone_book","access":{},"balances":{}}}');
INSERT INTO public.checkout_events VALUES ('evt_7c79dcc4c21f45f7958e6e45598ee145', '3201901000000/PRD', '3201901000000/PRD/viewer-4', 1794140160000, '{"id":"evt_7c79dcc4c21f45f7958e6e45598ee145","type":"purchase.delivered","timestamp":"2026-11-08T12:16:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-4","sequence":1794140160000,"invoiceId":"galaxy:d65c075fe099b05ce99cee35b4bba076851e320cfa1650b68fde2a0b99706203","productId":"phone_book","title":"phone_book","productType":"non-consumable","source":"galaxy-store","price":"0.99","currency":"USD","orderedAt":1794140100000,"refunded":false,"entitlements":["phone_book"],"access":{"phone_film":{},"phone_book":{}},"balances":{"gold":50}}}');
INSERT INTO public.checkout_events VALUES ('evt_e64a45ea62e743c09cdc7bf268a22e1b', '3201901000000/PRD', '3201901000000/PRD/viewer-1', 1794140460000, '{"id":"evt_e64a45ea62e743c09cdc7bf268a22e1b","type":"purchase.delivered","timestamp":"2026-11-08T12:21:00.000Z","data":{"appId":"3201901000000","zone":"PRD","customerId":"viewer-1","sequence":1794140460000,"invoiceId":"SB1000000011","productId":"coins","title":"100 coins","productType":"consumable","source":"samsung-checkout","price":"0.99","currency":"USD","orderedAt":1794140460000,"refunded":false,"entitlements":[],"credit":{"balance":"gold","amount":100},"access":{"film":{},"pass":{"endsAt":1794225900000},"premium":{"endsAt":1796731560000},"sports":{"endsAt":1796731620000},"dune":{"endsAt":1794312600000},"music":{"endsAt":1796731860000}},"balances":{"gold":245}}}');


--
-- Data for Name: checkout_first_revision; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.checkout_first_revision VALUES (4);


--
-- Data for Name: checkout_jobs; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.checkout_jobs VALUES ('3201901000000/PRD', 'expiry', 'viewer-1', '"viewer-1"', 1794225900000, 0, NULL, NULL, 0, 0);
INSERT INTO public.checkout_jobs VALUES ('3201901000000/PRD', 'webhook', 'evt_bb1d056ec3c447f1ad8693b33443bff0', '{"id":"evt_bb1d056ec3c447f1ad8693b33443bff0","customerId":"viewer-2","since":1793620800000}', NULL, 2, '"The webhook answered HTTP 500. Check the address, or try later."', NULL, 0, 0);
INSERT INTO public.checkout_jobs VALUES ('3201901000000/PRD', 'galaxy-store/com.example.phone', '1dc17e88620a352be5021d089f01702451e55c511ef1a2c62d36ec6dfaad9a45', '"1dc17e88620a352be5021d089f01702451e55c511ef1a2c62d36ec6dfaad9a45"', 1796731860000, 0, NULL, NULL, 0, 1);
INSERT INTO public.checkout_jobs VALUES ('3201901000000/PRD', 'expiry', 'viewer-2', '"viewer-2"', 1796731860000, 0, NULL, NULL, 0, 0);
INSERT INTO public.checkout_jobs VALUES ('3201901000000/PRD', 'galaxy-store/com.example.phone', 'bf60fde393c33444f8033e3c00a69f41bcda61845bc87f5af49f0794762b7f8d', '"bf60fde393c33444f8033e3c00a69f41bcda61845bc87f5af49f0794762b7f8d"', 1794140402000, 0, NULL, NULL, 0, 1);
INSERT INTO public.checkout_jobs VALUES ('3201901000000/PRD', 'webhook', 'evt_e91cf909aff941018990fbee3bf65dae', '{"id":"evt_e91cf909aff941018990fbee3bf65dae","customerId":"viewer-4","since":1794139980000}', 1794139980000, 0, NULL, NULL, 0, 0);
INSERT INTO public.checkout_jobs VALUES ('3201901000000/PRD', 'webhook', 'evt_8588f5d74c69408bbe0af954d141a1db', '{"id":"evt_8588f5d74c69408bbe0af954d141a1db","customerId":"viewer-4","since":1794140040000}', 1794140040000, 0, NULL, NULL, 0, 0);
INSERT INTO public.checkout_jobs VALUES ('3201901000000/PRD', 'webhook', 'evt_d9ff5f54f9ce4315aa60bfeba708a6a1', '{"id":"evt_d9ff5f54f9ce4315aa60bfeba708a6a1","customerId":"viewer-4","since":1794140100000}', 1794140100000, 0, NULL, NULL, 0, 0);
INSERT INTO public.checkout_jobs VALUES ('3201901000000/PRD', 'webhook', 'evt_bc63f0d68b94402bb0042f669faba186', '{"id":"evt_bc63f0d68b94402bb0042f669faba186","customerId":"viewer-4","since":1794140099999.5}', 1794140099999.5, 0, NULL, NULL, 0, 0);
INSERT INTO public.checkout_jobs VALUES ('3201901000000/PRD', 'webhook', 'evt_3bf108b505ed4169afafddedd58a9eb2', '{"id":"evt_3bf108b505ed4169afafddedd58a9eb2","customerId":"viewer-4","since":1794140100000}', 1794140100000, 0, NULL, NULL, 0, 0);
INSERT INTO public.checkout_jobs VALUES ('3201901000000/PRD', 'webhook', 'evt_082302827a214c7496a6993e5504cdbb', '{"id":"evt_082302827a214c7496a6993e5504cdbb","customerId":"viewer-5","since":1794140160000}', 1794140160000, 0, NULL, NULL, 0, 0);
INSERT INTO public.checkout_jobs VALUES ('3201901000000/PRD', 'webhook', 'evt_5163c641c2aa4beda3968c1cbcb4fa15', '{"id":"evt_5163c641c2aa4beda3968c1cbcb4fa15","customerId":"viewer-5","since":1794140159999.5}', 1794140159999.5, 0, NULL, NULL, 0, 0);
INSERT INTO public.checkout_jobs VALUES ('3201901000000/PRD', 'webhook', 'evt_d4bf302ea6df4d0eb62cc979866e0d65', '{"id":"evt_d4bf302ea6df4d0eb62cc979866e0d65","customerId":"viewer-5","since":1794140160000}', 1794140160000, 0, NULL, NULL, 0, 0);
INSERT INTO public.checkout_jobs VALUES ('3201901000000/PRD', 'webhook', 'evt_7c79dcc4c21f45f7958e6e45598ee145', '{"id":"evt_7c79dcc4c21f45f7958e6e45598ee145","customerId":"viewer-4","since":1794140160000}', 1794140160000, 0, NULL, NULL, 0, 0);
INSERT INTO public.checkout_jobs VALUES ('3201901000000/PRD', 'webhook', 'evt_e64a45ea62e743c09cdc7bf268a22e1b', '{"id":"evt_e64a45ea62e743c09cdc7bf268a22e1b","customerId":"viewer-1","since":1794140460000}', 1794140460000, 0, NULL, NULL, 0, 0);
INSERT INTO public.checkout_jobs VALUES ('3201901000000/PRD', 'payment-check', 'viewer-1', '{"customerId":"viewer-1","country":"US"}', 1794140530000, 0, NULL, NULL, 0, 1);


--
-- Data for Name: checkout_ledgers; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.checkout_ledgers VALUES ('3201901000000/PRD/viewer-1', 73, 1794140520000, '{"syncedAt":1794140520000,"entries":[{"invoiceId":"SB1000000001","itemId":"coins","orderedAt":1793966460000,"price":"0.99","currency":"USD","refunded":false,"applied":true,"appliedAt":1793966460000,"title":"100 coins","type":"consumable","seenAt":1793966460000,"grant":{"credit":{"balance":"gold","amount":100}}},{"invoiceId":"SB1000000002","itemId":"pass","orderedAt":1793966520000,"price":"1.99","currency":"USD","refunded":false,"applied":true,"title":"Day pass","type":"limited-period","periodMinutes":1440,"seenAt":1793966520000,"grant":{"entitlement":"pass"},"appliedAt":1793966520000,"endsAt":1794052920000,"ended":true},{"invoiceId":"SB1000000004","itemId":"film","orderedAt":1794139440000,"price":"9.99","currency":"USD","refunded":false,"applied":true,"title":"Été à Séoul 서울","type":"non-consumable","seenAt":1794139440000,"grant":{"entitlement":"film"},"appliedAt":1794139440000},{"invoiceId":"SB1000000005","itemId":"pass","orderedAt":1794139500000,"price":"1.99","currency":"USD","refunded":false,"applied":true,"title":"Day pass","type":"limited-period","periodMinutes":1440,"seenAt":1794139500000,"grant":{"entitlement":"pass"},"appliedAt":1794139500000,"endsAt":1794225900000,"ended":false},{"invoiceId":"SB1000000006","itemId":"month","orderedAt":1794139560000,"price":"7.99","currency":"USD","refunded":false,"applied":true,"appliedAt":1794139560000,"title":"Monthly","type":"subscription","endsAt":1796731560000,"subscription":{"status":"active","renews":true,"nextPaymentAt":1796731560000},"seenAt":1794139560000,"grant":{"entitlement":"premium"}},{"invoiceId":"SB1000000007","itemId":"sports","orderedAt":1794139620000,"price":"14.99","currency":"USD","refunded":false,"applied":true,"appliedAt":1794139620000,"title":"Sports","type":"subscription","endsAt":1796731620000,"subscription":{"status":"cancelled-by-buyer","renews":false},"seenAt":1794139620000,"grant":{"entitlement":"sports"}},{"invoiceId":"SB1000000009","itemId":"dune_rent","orderedAt":1794139800000,"price":"3.99","currency":"USD","refunded":false,"applied":true,"title":"Dune Sea","type":"limited-period","periodMinutes":2880,"unlocks":"dune","seenAt":1794139800000,"grant":{"entitlement":"dune"},"appliedAt":1794139800000,"endsAt":1794312600000},{"invoiceId":"galaxy:1dc17e88620a352be5021d089f01702451e55c511ef1a2c62d36ec6dfaad9a45","source":"galaxy-store","itemId":"phone_month","type":"subscription","title":"Music","price":"4.99","currency":"USD","orderedAt":1794139860000,"seenAt":1794139860000,"applied":true,"grant":{"entitlement":"music"},"refunded":false,"endsAt":1796731860000,"subscription":{"status":"active","renews":true,"nextPaymentAt":1796731860000}}],"balances":[["gold",245]]}', '{"readAt":1794140520000,"customerId":"viewer-1","revision":73,"spent":[["gold",55]],"spendCount":3,"running":[["film","SB1000000004"],["pass","SB1000000005"],["premium","SB1000000006"],["sports","SB1000000007"],["dune","SB1000000009"],["music","galaxy:1dc17e88620a352be5021d089f01702451e55c511ef1a2c62d36ec6dfaad9a45"]],"refreshJob":"payment-check","sequence":1794140460000,"expiryAt":1794225900000,"cancelling":{"invoiceId":"SB1000000007","askedAt":1794139620000}}', 'US');
INSERT INTO public.checkout_ledgers VALUES ('3201901000000/PRD/viewer-4', 10, 0, '{"syncedAt":0,"entries":[{"invoiceId":"galaxy:a20df6d4e18ce9e04d186a74880c04369aeaffd781416d9974fdd5e8b78b6ec4","source":"galaxy-store","itemId":"phone_coins","type":"consumable","title":"phone_coins","price":"0.99","currency":"USD","orderedAt":1794139920000,"seenAt":1794139920000,"applied":true,"grant":{"credit":{"balance":"gold","amount":50}},"refunded":false},{"invoiceId":"galaxy:9aa6d1eafe42bd2d85bc8ad182781b4a42b029b52bb7a3b796f306b7d4c3aaa7","source":"galaxy-store","itemId":"phone_film","type":"non-consumable","title":"A film","price":"0.99","currency":"USD","orderedAt":1794139980000,"seenAt":1794139980000,"applied":true,"grant":{"entitlement":"phone_film"},"refunded":false},{"invoiceId":"galaxy:d65c075fe099b05ce99cee35b4bba076851e320cfa1650b68fde2a0b99706203","source":"galaxy-store","itemId":"phone_book","type":"non-consumable","title":"phone_book","price":"0.99","currency":"USD","orderedAt":1794140100000,"seenAt":1794140100000,"applied":true,"grant":{"entitlement":"phone_book"},"refunded":false}],"balances":[["gold",50]]}', '{"readAt":0,"customerId":"viewer-4","revision":10,"spent":[],"spendCount":0,"running":[["phone_film","galaxy:9aa6d1eafe42bd2d85bc8ad182781b4a42b029b52bb7a3b796f306b7d4c3aaa7"],["phone_book","galaxy:d65c075fe099b05ce99cee35b4bba076851e320cfa1650b68fde2a0b99706203"]],"sequence":1794140160000}', NULL);
INSERT INTO public.checkout_ledgers VALUES ('3201901000000/PRD/viewer-5', 6, 0, '{"syncedAt":0,"entries":[],"balances":[]}', '{"readAt":0,"customerId":"viewer-5","revision":6,"spent":[],"spendCount":0,"running":[],"sequence":1794140160002}', NULL);
INSERT INTO public.checkout_ledgers VALUES ('3201901000000/PRD/viewer-2', 8, 0, '{"syncedAt":0,"entries":[{"invoiceId":"gift:gift-0","source":"gift","itemId":"gift:gems","title":"1 gems","type":"consumable","price":"","currency":"","orderedAt":1793620800000,"seenAt":1793620800000,"applied":true,"appliedAt":1793620800000,"refunded":false,"grant":{"credit":{"balance":"gems","amount":1}}},{"invoiceId":"gift:gift-1","source":"gift","itemId":"gift:gold","title":"40 gold","type":"consumable","price":"","currency":"","orderedAt":1794139860000,"seenAt":1794139860000,"applied":true,"appliedAt":1794139860000,"refunded":false,"grant":{"credit":{"balance":"gold","amount":40}}},{"invoiceId":"gift:gift-2","source":"gift","itemId":"gift:premium","title":"On us","type":"limited-period","price":"","currency":"","orderedAt":1794139860000,"seenAt":1794139860000,"applied":true,"appliedAt":1794139860000,"refunded":false,"endsAt":1796731860000,"grant":{"entitlement":"premium"}},{"invoiceId":"gift:gift-3","source":"gift","itemId":"gift:film","title":"film","type":"non-consumable","price":"","currency":"","orderedAt":1794139860000,"seenAt":1794139860000,"applied":true,"appliedAt":1794139860000,"refunded":false,"grant":{"entitlement":"film"}}],"balances":[["gems",1],["gold",25]]}', '{"readAt":0,"customerId":"viewer-2","revision":8,"spent":[["gold",15]],"spendCount":2,"running":[["premium","gift:gift-2"],["film","gift:gift-3"]],"sequence":1794139920001,"expiryAt":1796731860000}', NULL);


--
-- Data for Name: checkout_migrations; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.checkout_migrations VALUES ('ledger-1');
INSERT INTO public.checkout_migrations VALUES ('ledger-2');
INSERT INTO public.checkout_migrations VALUES ('scheduler-1');
INSERT INTO public.checkout_migrations VALUES ('events-1');
INSERT INTO public.checkout_migrations VALUES ('admin-1');
INSERT INTO public.checkout_migrations VALUES ('galaxy-store-1');
INSERT INTO public.checkout_migrations VALUES ('galaxy-store-2');
INSERT INTO public.checkout_migrations VALUES ('wallet-1');


--
-- Data for Name: checkout_receivers; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.checkout_receivers VALUES ('3201901000000/PRD', 'webhook');


--
-- Data for Name: checkout_records; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-2', 'entries', 'gift:gift-0', 0, '{"invoiceId":"gift:gift-0","source":"gift","itemId":"gift:gems","title":"1 gems","type":"consumable","price":"","currency":"","orderedAt":1793620800000,"seenAt":1793620800000,"applied":true,"appliedAt":1793620800000,"refunded":false,"grant":{"credit":{"balance":"gems","amount":1}}}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000001', 0, '{"invoiceId":"SB1000000001","itemId":"coins","orderedAt":1793966460000,"price":"0.99","currency":"USD","refunded":false,"applied":true,"appliedAt":1793966460000,"title":"100 coins","type":"consumable","seenAt":1793966460000,"grant":{"credit":{"balance":"gold","amount":100}}}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'spends', 'carry-over\tSB1000000001', 0, '{"requestId":"carry-over\tSB1000000001","balance":"gold","amount":20,"spentAt":1793966460000}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'orders', 'mw4xchxc-ese46se4lwt', 0, '{"orderId":"mw4xchxc-ese46se4lwt","itemId":"pass","title":"Day pass","price":"1.99","currency":"USD","placedAt":1793966520000,"outcome":"paid","clockChecked":true,"reportedInvoiceId":"SB1000000002","invoiceId":"SB1000000002"}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000002', 1, '{"invoiceId":"SB1000000002","itemId":"pass","orderedAt":1793966520000,"price":"1.99","currency":"USD","refunded":false,"applied":true,"title":"Day pass","type":"limited-period","periodMinutes":1440,"seenAt":1793966520000,"grant":{"entitlement":"pass"},"appliedAt":1793966520000,"endsAt":1794052920000,"ended":true}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'orders', 'mw7s9hk0-y2g2zulz2jq', 1, '{"orderId":"mw7s9hk0-y2g2zulz2jq","itemId":"coins","title":"100 coins","price":"0.99","currency":"USD","placedAt":1794139380000,"outcome":"paid","clockChecked":true,"reportedInvoiceId":"SB1000000003","invoiceId":"SB1000000003"}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000003', 2, '{"invoiceId":"SB1000000003","itemId":"coins","orderedAt":1794139380000,"price":"0.99","currency":"USD","refunded":false,"applied":true,"title":"100 coins","type":"consumable","seenAt":1794139380000,"grant":{"credit":{"balance":"gold","amount":100}},"appliedAt":1794139380000}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'orders', 'mw7saruo-v97gjkkpibo', 2, '{"orderId":"mw7saruo-v97gjkkpibo","itemId":"film","title":"Été à Séoul 서울","price":"9.99","currency":"USD","placedAt":1794139440000,"outcome":"paid","clockChecked":true,"reportedInvoiceId":"SB1000000004","invoiceId":"SB1000000004"}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000004', 3, '{"invoiceId":"SB1000000004","itemId":"film","orderedAt":1794139440000,"price":"9.99","currency":"USD","refunded":false,"applied":true,"title":"Été à Séoul 서울","type":"non-consumable","seenAt":1794139440000,"grant":{"entitlement":"film"},"appliedAt":1794139440000}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'orders', 'mw7sc25c-fwo8m1vnsri', 3, '{"orderId":"mw7sc25c-fwo8m1vnsri","itemId":"pass","title":"Day pass","price":"1.99","currency":"USD","placedAt":1794139500000,"outcome":"paid","clockChecked":true,"reportedInvoiceId":"SB1000000005","invoiceId":"SB1000000005"}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000005', 4, '{"invoiceId":"SB1000000005","itemId":"pass","orderedAt":1794139500000,"price":"1.99","currency":"USD","refunded":false,"applied":true,"title":"Day pass","type":"limited-period","periodMinutes":1440,"seenAt":1794139500000,"grant":{"entitlement":"pass"},"appliedAt":1794139500000,"endsAt":1794225900000,"ended":false}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000006', 5, '{"invoiceId":"SB1000000006","itemId":"month","orderedAt":1794139560000,"price":"7.99","currency":"USD","refunded":false,"applied":true,"appliedAt":1794139560000,"title":"Monthly","type":"subscription","endsAt":1796731560000,"subscription":{"status":"active","renews":true,"nextPaymentAt":1796731560000},"seenAt":1794139560000,"grant":{"entitlement":"premium"}}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'orders', 'mw7sdcg0-ax4atgjt93q', 4, '{"orderId":"mw7sdcg0-ax4atgjt93q","itemId":"month","title":"Monthly","price":"7.99","currency":"USD","placedAt":1794139560000,"outcome":"paid","clockChecked":true,"reportedInvoiceId":"SB1000000006","invoiceId":"SB1000000006"}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'orders', 'mw7semqo-k7u1jux2jg', 5, '{"orderId":"mw7semqo-k7u1jux2jg","itemId":"sports","title":"Sports","price":"14.99","currency":"USD","placedAt":1794139620000,"outcome":"paid","clockChecked":true,"reportedInvoiceId":"SB1000000007","invoiceId":"SB1000000007"}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000007', 6, '{"invoiceId":"SB1000000007","itemId":"sports","orderedAt":1794139620000,"price":"14.99","currency":"USD","refunded":false,"applied":true,"appliedAt":1794139620000,"title":"Sports","type":"subscription","endsAt":1796731620000,"subscription":{"status":"cancelled-by-buyer","renews":false},"seenAt":1794139620000,"grant":{"entitlement":"sports"}}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'spends', 'spend-1', 1, '{"balance":"gold","amount":30,"requestId":"spend-1","spentAt":1794139620000}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'spends', 'spend-2', 2, '{"balance":"gold","amount":5,"requestId":"spend-2","spentAt":1794139620000}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'orders', 'mw7sfx1c-lpfsamf4jp7', 6, '{"orderId":"mw7sfx1c-lpfsamf4jp7","itemId":"coins","title":"100 coins","price":"0.99","currency":"USD","placedAt":1794139680000,"outcome":"paid","clockChecked":true,"reportedInvoiceId":"SB1000000008","invoiceId":"SB1000000008"}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000008', 7, '{"invoiceId":"SB1000000008","itemId":"coins","orderedAt":1794139680000,"price":"0.99","currency":"USD","refunded":true,"applied":true,"title":"100 coins","type":"consumable","seenAt":1794139680000,"grant":{"credit":{"balance":"gold","amount":100}},"appliedAt":1794139680000}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'orders', 'mw7sh7c0-zj1up9zmqgk', 7, '{"orderId":"mw7sh7c0-zj1up9zmqgk","itemId":"coins","title":"100 coins","price":"0.99","currency":"USD","placedAt":1794139740000,"outcome":"cancelled","clockChecked":true}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'orders', 'mw7sihmo-1gf2cgxiluy', 8, '{"orderId":"mw7sihmo-1gf2cgxiluy","itemId":"dune_rent","title":"Dune Sea","price":"3.99","currency":"USD","dynamic":{"itemId":"vod","info":"rental","unlocks":"dune","periodMinutes":2880},"placedAt":1794139800000,"outcome":"paid","clockChecked":true,"reportedInvoiceId":"SB1000000009","invoiceId":"SB1000000009"}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000009', 8, '{"invoiceId":"SB1000000009","itemId":"dune_rent","orderedAt":1794139800000,"price":"3.99","currency":"USD","refunded":false,"applied":true,"title":"Dune Sea","type":"limited-period","periodMinutes":2880,"unlocks":"dune","seenAt":1794139800000,"grant":{"entitlement":"dune"},"appliedAt":1794139800000,"endsAt":1794312600000}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'entries', 'galaxy:1dc17e88620a352be5021d089f01702451e55c511ef1a2c62d36ec6dfaad9a45', 9, '{"invoiceId":"galaxy:1dc17e88620a352be5021d089f01702451e55c511ef1a2c62d36ec6dfaad9a45","source":"galaxy-store","itemId":"phone_month","type":"subscription","title":"Music","price":"4.99","currency":"USD","orderedAt":1794139860000,"seenAt":1794139860000,"applied":true,"grant":{"entitlement":"music"},"refunded":false,"endsAt":1796731860000,"subscription":{"status":"active","renews":true,"nextPaymentAt":1796731860000}}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-2', 'entries', 'gift:gift-1', 1, '{"invoiceId":"gift:gift-1","source":"gift","itemId":"gift:gold","title":"40 gold","type":"consumable","price":"","currency":"","orderedAt":1794139860000,"seenAt":1794139860000,"applied":true,"appliedAt":1794139860000,"refunded":false,"grant":{"credit":{"balance":"gold","amount":40}}}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-2', 'entries', 'gift:gift-2', 2, '{"invoiceId":"gift:gift-2","source":"gift","itemId":"gift:premium","title":"On us","type":"limited-period","price":"","currency":"","orderedAt":1794139860000,"seenAt":1794139860000,"applied":true,"appliedAt":1794139860000,"refunded":false,"endsAt":1796731860000,"grant":{"entitlement":"premium"}}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-2', 'entries', 'gift:gift-3', 3, '{"invoiceId":"gift:gift-3","source":"gift","itemId":"gift:film","title":"film","type":"non-consumable","price":"","currency":"","orderedAt":1794139860000,"seenAt":1794139860000,"applied":true,"appliedAt":1794139860000,"refunded":false,"grant":{"entitlement":"film"}}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-2', 'entries', 'gift:gift-4', 4, '{"invoiceId":"gift:gift-4","source":"gift","itemId":"gift:sports","title":"sports","type":"non-consumable","price":"","currency":"","orderedAt":1794139860000,"seenAt":1794139860000,"applied":true,"appliedAt":1794139860000,"refunded":true,"grant":{"entitlement":"sports"}}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-2', 'spends', 'revoke\trevoke-2', 0, '{"requestId":"revoke\trevoke-2","balance":"gold","amount":10,"spentAt":1794139920000}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-2', 'spends', 'spend-1', 1, '{"balance":"gold","amount":5,"requestId":"spend-1","spentAt":1794139920000}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-4', 'entries', 'galaxy:a20df6d4e18ce9e04d186a74880c04369aeaffd781416d9974fdd5e8b78b6ec4', 0, '{"invoiceId":"galaxy:a20df6d4e18ce9e04d186a74880c04369aeaffd781416d9974fdd5e8b78b6ec4","source":"galaxy-store","itemId":"phone_coins","type":"consumable","title":"phone_coins","price":"0.99","currency":"USD","orderedAt":1794139920000,"seenAt":1794139920000,"applied":true,"grant":{"credit":{"balance":"gold","amount":50}},"refunded":false}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-4', 'entries', 'galaxy:9aa6d1eafe42bd2d85bc8ad182781b4a42b029b52bb7a3b796f306b7d4c3aaa7', 1, '{"invoiceId":"galaxy:9aa6d1eafe42bd2d85bc8ad182781b4a42b029b52bb7a3b796f306b7d4c3aaa7","source":"galaxy-store","itemId":"phone_film","type":"non-consumable","title":"A film","price":"0.99","currency":"USD","orderedAt":1794139980000,"seenAt":1794139980000,"applied":true,"grant":{"entitlement":"phone_film"},"refunded":false}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-4', 'entries', 'galaxy:0b20399f588b59f210316d7e6c8e5c51f076b39fd5f43bc045759879a62695ec', 2, '{"invoiceId":"galaxy:0b20399f588b59f210316d7e6c8e5c51f076b39fd5f43bc045759879a62695ec","source":"galaxy-store","itemId":"phone_album","type":"non-consumable","title":"phone_album","price":"0.99","currency":"USD","orderedAt":1794140040000,"seenAt":1794140040000,"applied":true,"grant":{"entitlement":"phone_album"},"refunded":true}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-5', 'entries', 'galaxy:d65c075fe099b05ce99cee35b4bba076851e320cfa1650b68fde2a0b99706203', 0, '{"invoiceId":"galaxy:d65c075fe099b05ce99cee35b4bba076851e320cfa1650b68fde2a0b99706203","source":"galaxy-store","itemId":"phone_book","type":"non-consumable","title":"phone_book","price":"0.99","currency":"USD","orderedAt":1794140100000,"seenAt":1794140100000,"applied":true,"grant":{"entitlement":"phone_book"},"refunded":true}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-4', 'entries', 'galaxy:d65c075fe099b05ce99cee35b4bba076851e320cfa1650b68fde2a0b99706203', 3, '{"invoiceId":"galaxy:d65c075fe099b05ce99cee35b4bba076851e320cfa1650b68fde2a0b99706203","source":"galaxy-store","itemId":"phone_book","type":"non-consumable","title":"phone_book","price":"0.99","currency":"USD","orderedAt":1794140100000,"seenAt":1794140100000,"applied":true,"grant":{"entitlement":"phone_book"},"refunded":false}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'orders', 'mw7swmw0-2bzwmkc89bf', 9, '{"orderId":"mw7swmw0-2bzwmkc89bf","itemId":"coins","title":"100 coins","price":"0.99","currency":"USD","placedAt":1794140460000,"outcome":"paid","clockChecked":true,"reportedInvoiceId":"SB1000000011","invoiceId":"SB1000000011"}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000011', 10, '{"invoiceId":"SB1000000011","itemId":"coins","orderedAt":1794140460000,"price":"0.99","currency":"USD","refunded":false,"applied":false,"title":"100 coins","type":"consumable","seenAt":1794140460000,"grant":{"credit":{"balance":"gold","amount":100}}}');
INSERT INTO public.checkout_records VALUES ('3201901000000/PRD/viewer-1', 'orders', 'mw7sxx6o-209ljfcyv8', 10, '{"orderId":"mw7sxx6o-209ljfcyv8","itemId":"coins","title":"100 coins","price":"0.99","currency":"USD","placedAt":1794140520000,"outcome":"paid","clockChecked":true,"reportedInvoiceId":"SB1000000012"}');


--
-- Data for Name: galaxy_events; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.galaxy_events VALUES ('3201901000000/PRD/com.example.phone', '5d902636e366d3c8337d2d84240c9fa2', 1, 1794139860000, 1794139860000, '1dc17e88620a352be5021d089f01702451e55c511ef1a2c62d36ec6dfaad9a45', '{"iss":"iap.samsungapps.com","sub":"ARS_SUBSCRIBED","aud":["com.example.phone"],"nbf":1794139860,"iat":1794139860,"data":{"itemId":"phone_month","orderId":"S1DC17E88620A352BE50","purchaseId":"1dc17e88620a352be5021d089f01702451e55c511ef1a2c62d36ec6dfaad9a45","passThroughParam":null,"paymentPlan":"Regular","scheduledTimeOfRenewal":1796731860,"validUntil":1796731860,"testPayYn":"N","betaTestYn":"N"},"version":"2.0"}');
INSERT INTO public.galaxy_events VALUES ('3201901000000/PRD/com.example.phone', '20f9968ec6e7ab977b0b9d957fb3c929', 6, 1794139920000, 1794139980000, 'a20df6d4e18ce9e04d186a74880c04369aeaffd781416d9974fdd5e8b78b6ec4', '{"iss":"iap.samsungapps.com","sub":"ITEM_PURCHASED","aud":["com.example.phone"],"nbf":1794139920,"iat":1794139920,"data":{"itemId":"phone_coins","orderId":"SA20DF6D4E18CE9E04D1","purchaseId":"a20df6d4e18ce9e04d186a74880c04369aeaffd781416d9974fdd5e8b78b6ec4","passThroughParam":null,"testPayYn":"N","betaTestYn":"N"},"version":"2.0"}');
INSERT INTO public.galaxy_events VALUES ('3201901000000/PRD/com.example.phone', 'a30d5487f56e12c4d6f468e4fc4ffcb6', 8, 1794139980000, 1794140040000, '9aa6d1eafe42bd2d85bc8ad182781b4a42b029b52bb7a3b796f306b7d4c3aaa7', '{"iss":"iap.samsungapps.com","sub":"ITEM_PURCHASED","aud":["com.example.phone"],"nbf":1794139980,"iat":1794139980,"data":{"itemId":"phone_film","orderId":"S9AA6D1EAFE42BD2D85B","purchaseId":"9aa6d1eafe42bd2d85bc8ad182781b4a42b029b52bb7a3b796f306b7d4c3aaa7","passThroughParam":"viewer-4","testPayYn":"N","betaTestYn":"N"},"version":"2.0"}');
INSERT INTO public.galaxy_events VALUES ('3201901000000/PRD/com.example.phone', '0aa43e33d10811ae9b0c52a1c78205ec', 10, 1794140040000, 1794140100000, '0b20399f588b59f210316d7e6c8e5c51f076b39fd5f43bc045759879a62695ec', '{"iss":"iap.samsungapps.com","sub":"ITEM_PURCHASED","aud":["com.example.phone"],"nbf":1794140040,"iat":1794140040,"data":{"itemId":"phone_album","orderId":"S0B20399F588B59F2103","purchaseId":"0b20399f588b59f210316d7e6c8e5c51f076b39fd5f43bc045759879a62695ec","passThroughParam":null,"testPayYn":"N","betaTestYn":"N"},"version":"2.0"}');
INSERT INTO public.galaxy_events VALUES ('3201901000000/PRD/com.example.phone', 'c2abe05a7809f3283700b6664d27e937', 12, 1794140100000, 1794140100000, '0b20399f588b59f210316d7e6c8e5c51f076b39fd5f43bc045759879a62695ec', '{"iss":"iap.samsungapps.com","sub":"ITEM_REFUNDED","aud":["com.example.phone"],"nbf":1794140100,"iat":1794140100,"data":{"orderId":"S0B20399F588B59F2103","purchaseId":"0b20399f588b59f210316d7e6c8e5c51f076b39fd5f43bc045759879a62695ec","testPayYn":"N","betaTestYn":"N"},"version":"2.0"}');
INSERT INTO public.galaxy_events VALUES ('3201901000000/PRD/com.example.phone', '147a6ad87f5eb714616ad2128e8c25f7', 14, 1794140100000, 1794140160000, 'd65c075fe099b05ce99cee35b4bba076851e320cfa1650b68fde2a0b99706203', '{"iss":"iap.samsungapps.com","sub":"ITEM_PURCHASED","aud":["com.example.phone"],"nbf":1794140100,"iat":1794140100,"data":{"itemId":"phone_book","orderId":"SD65C075FE099B05CE99","purchaseId":"d65c075fe099b05ce99cee35b4bba076851e320cfa1650b68fde2a0b99706203","passThroughParam":null,"testPayYn":"N","betaTestYn":"N"},"version":"2.0"}');
INSERT INTO public.galaxy_events VALUES ('3201901000000/PRD/com.example.phone', '2c67de0e9dcfa3da29c5cf4305ea05e0', 17, 1794140160000, 1794140220000, 'c789813934c7d96345f015e80fb96a6f9b7bc3e4d8209f7fafb2efe514d4bf9f', '{"iss":"iap.samsungapps.com","sub":"ITEM_PURCHASED","aud":["com.example.phone"],"nbf":1794140160,"iat":1794140160,"data":{"itemId":"phone_film","orderId":"SC789813934C7D96345F","purchaseId":"c789813934c7d96345f015e80fb96a6f9b7bc3e4d8209f7fafb2efe514d4bf9f","passThroughParam":null,"testPayYn":"N","betaTestYn":"N"},"version":"2.0"}');
INSERT INTO public.galaxy_events VALUES ('3201901000000/PRD/com.example.phone', '94166598c6fc896ae3bac6648cc40007', 19, 1794140220000, 1794140280000, 'f79a5eb216ba19223573b47071e351745425d912dd17106763542ae47550c6e7', '{"iss":"iap.samsungapps.com","sub":"ITEM_PURCHASED","aud":["com.example.phone"],"nbf":1794140220,"iat":1794140220,"data":{"itemId":"phone_test","orderId":"SF79A5EB216BA1922357","purchaseId":"f79a5eb216ba19223573b47071e351745425d912dd17106763542ae47550c6e7","passThroughParam":null,"testPayYn":"Y","betaTestYn":"N"},"version":"2.0"}');
INSERT INTO public.galaxy_events VALUES ('3201901000000/PRD/com.example.phone', 'b39d0c4d0f83a48c12c8eaf8f6333ce6', 21, 1794140280000, 1794140340000, 'b151f3ef00814a442356c614edc2b21ee71fbbeb33bb0633188f951a0324c5d1', '{"iss":"iap.samsungapps.com","sub":"ITEM_PURCHASED","aud":["com.example.phone"],"nbf":1794140280,"iat":1794140280,"data":{"itemId":"phone_beta","orderId":"SB151F3EF00814A44235","purchaseId":"b151f3ef00814a442356c614edc2b21ee71fbbeb33bb0633188f951a0324c5d1","passThroughParam":null,"testPayYn":"N","betaTestYn":"Y"},"version":"2.0"}');
INSERT INTO public.galaxy_events VALUES ('3201901000000/PRD/com.example.phone', 'f5977b9e5e7777edc6403215e5454167', 23, 1794140340000, 1794140340000, NULL, '{"iss":"iap.samsungapps.com","sub":"TEST","aud":["com.example.phone"],"nbf":1794140340,"iat":1794140340,"data":{"sellerName":null,"contentName":"Phone app"},"version":"2.0"}');
INSERT INTO public.galaxy_events VALUES ('3201901000000/PRD/com.example.phone', 'ed9abebdfffcaf8efd0b7d9e225cfd1c', 24, 1794140340000, 1794140400000, 'bf60fde393c33444f8033e3c00a69f41bcda61845bc87f5af49f0794762b7f8d', '{"iss":"iap.samsungapps.com","sub":"ITEM_PURCHASED","aud":["com.example.phone"],"nbf":1794140340,"iat":1794140340,"data":{"itemId":"phone_late","orderId":"SBF60FDE393C33444F80","purchaseId":"bf60fde393c33444f8033e3c00a69f41bcda61845bc87f5af49f0794762b7f8d","passThroughParam":null,"testPayYn":"N","betaTestYn":"N"},"version":"2.0"}');


--
-- Data for Name: galaxy_purchases; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.galaxy_purchases VALUES ('3201901000000/PRD/com.example.phone', 'c789813934c7d96345f015e80fb96a6f9b7bc3e4d8209f7fafb2efe514d4bf9f', 'c789813934c7d96345f015e80fb96a6f9b7bc3e4d8209f7fafb2efe514d4bf9f', 'no-customer', NULL, '{"purchaseId":"c789813934c7d96345f015e80fb96a6f9b7bc3e4d8209f7fafb2efe514d4bf9f","outcome":"no-customer","attempts":0,"turn":2,"startsSubscription":false,"receipt":{"status":"success","test":false,"packageName":"com.example.phone","orderId":"SC789813934C7D96345F","itemId":"phone_film","price":"0.99","currency":"USD","paidAt":1794140160000}}');
INSERT INTO public.galaxy_purchases VALUES ('3201901000000/PRD/com.example.phone', '9aa6d1eafe42bd2d85bc8ad182781b4a42b029b52bb7a3b796f306b7d4c3aaa7', '9aa6d1eafe42bd2d85bc8ad182781b4a42b029b52bb7a3b796f306b7d4c3aaa7', 'applied', NULL, '{"purchaseId":"9aa6d1eafe42bd2d85bc8ad182781b4a42b029b52bb7a3b796f306b7d4c3aaa7","outcome":"applied","attempts":0,"turn":2,"startsSubscription":false,"receipt":{"status":"success","test":false,"packageName":"com.example.phone","orderId":"S9AA6D1EAFE42BD2D85B","itemId":"phone_film","title":"A film","price":"0.99","currency":"USD","paidAt":1794139980000,"passThroughParam":"viewer-4"},"heldBy":"viewer-4"}');
INSERT INTO public.galaxy_purchases VALUES ('3201901000000/PRD/com.example.phone', '1dc17e88620a352be5021d089f01702451e55c511ef1a2c62d36ec6dfaad9a45', '1dc17e88620a352be5021d089f01702451e55c511ef1a2c62d36ec6dfaad9a45', 'applied', 1796731860000, '{"purchaseId":"1dc17e88620a352be5021d089f01702451e55c511ef1a2c62d36ec6dfaad9a45","outcome":"applied","attempts":0,"turn":2,"startsSubscription":true,"dueAt":1796731860000,"receipt":{"status":"success","test":false,"packageName":"com.example.phone","orderId":"S1DC17E88620A352BE50","itemId":"phone_month","title":"Music","price":"4.99","currency":"USD","paidAt":1794139860000,"obfuscatedAccountId":"viewer-1"},"status":{"active":true,"endsAt":1796731860000,"itemId":"phone_month","firstPurchaseId":"1dc17e88620a352be5021d089f01702451e55c511ef1a2c62d36ec6dfaad9a45","askedAt":1794139860000},"heldBy":"viewer-1"}');
INSERT INTO public.galaxy_purchases VALUES ('3201901000000/PRD/com.example.phone', 'b151f3ef00814a442356c614edc2b21ee71fbbeb33bb0633188f951a0324c5d1', 'b151f3ef00814a442356c614edc2b21ee71fbbeb33bb0633188f951a0324c5d1', 'test', NULL, '{"purchaseId":"b151f3ef00814a442356c614edc2b21ee71fbbeb33bb0633188f951a0324c5d1","outcome":"test","attempts":0,"turn":2,"startsSubscription":false,"receipt":{"status":"success","test":false,"packageName":"com.example.phone","orderId":"SB151F3EF00814A44235","itemId":"phone_beta","price":"0.99","currency":"USD","paidAt":1794140280000,"obfuscatedAccountId":"viewer-4"}}');
INSERT INTO public.galaxy_purchases VALUES ('3201901000000/PRD/com.example.phone', 'd65c075fe099b05ce99cee35b4bba076851e320cfa1650b68fde2a0b99706203', 'd65c075fe099b05ce99cee35b4bba076851e320cfa1650b68fde2a0b99706203', 'applied', NULL, '{"purchaseId":"d65c075fe099b05ce99cee35b4bba076851e320cfa1650b68fde2a0b99706203","outcome":"applied","attempts":0,"turn":2,"startsSubscription":false,"receipt":{"status":"success","test":false,"packageName":"com.example.phone","orderId":"SD65C075FE099B05CE99","itemId":"phone_book","price":"0.99","currency":"USD","paidAt":1794140100000,"obfuscatedAccountId":"viewer-5"},"heldBy":"viewer-4","assignedTo":"viewer-4"}');
INSERT INTO public.galaxy_purchases VALUES ('3201901000000/PRD/com.example.phone', 'f79a5eb216ba19223573b47071e351745425d912dd17106763542ae47550c6e7', 'f79a5eb216ba19223573b47071e351745425d912dd17106763542ae47550c6e7', 'test', NULL, '{"purchaseId":"f79a5eb216ba19223573b47071e351745425d912dd17106763542ae47550c6e7","outcome":"test","attempts":0,"turn":2,"startsSubscription":false,"receipt":{"status":"success","test":true,"packageName":"com.example.phone","orderId":"SF79A5EB216BA1922357","itemId":"phone_test","price":"0.99","currency":"USD","paidAt":1794140220000,"obfuscatedAccountId":"viewer-4"}}');
INSERT INTO public.galaxy_purchases VALUES ('3201901000000/PRD/com.example.phone', 'a20df6d4e18ce9e04d186a74880c04369aeaffd781416d9974fdd5e8b78b6ec4', 'a20df6d4e18ce9e04d186a74880c04369aeaffd781416d9974fdd5e8b78b6ec4', 'applied', NULL, '{"purchaseId":"a20df6d4e18ce9e04d186a74880c04369aeaffd781416d9974fdd5e8b78b6ec4","outcome":"applied","attempts":0,"turn":2,"startsSubscription":false,"receipt":{"status":"success","test":false,"packageName":"com.example.phone","orderId":"SA20DF6D4E18CE9E04D1","itemId":"phone_coins","price":"0.99","currency":"USD","paidAt":1794139920000,"obfuscatedAccountId":"viewer-4"},"heldBy":"viewer-4"}');
INSERT INTO public.galaxy_purchases VALUES ('3201901000000/PRD/com.example.phone', '0b20399f588b59f210316d7e6c8e5c51f076b39fd5f43bc045759879a62695ec', '0b20399f588b59f210316d7e6c8e5c51f076b39fd5f43bc045759879a62695ec', 'applied', NULL, '{"purchaseId":"0b20399f588b59f210316d7e6c8e5c51f076b39fd5f43bc045759879a62695ec","outcome":"applied","attempts":0,"turn":4,"startsSubscription":false,"receipt":{"status":"success","test":false,"packageName":"com.example.phone","orderId":"S0B20399F588B59F2103","itemId":"phone_album","price":"0.99","currency":"USD","paidAt":1794140040000,"obfuscatedAccountId":"viewer-4"},"heldBy":"viewer-4"}');
INSERT INTO public.galaxy_purchases VALUES ('3201901000000/PRD/com.example.phone', 'bf60fde393c33444f8033e3c00a69f41bcda61845bc87f5af49f0794762b7f8d', 'bf60fde393c33444f8033e3c00a69f41bcda61845bc87f5af49f0794762b7f8d', 'waiting', 1794140402000, '{"purchaseId":"bf60fde393c33444f8033e3c00a69f41bcda61845bc87f5af49f0794762b7f8d","outcome":"waiting","attempts":1,"turn":2,"startsSubscription":false,"dueAt":1794140402000}');


--
-- Data for Name: galaxy_stores; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.galaxy_stores VALUES ('3201901000000/PRD/com.example.phone', 25);


--
-- Data for Name: wallet_cards; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.wallet_cards VALUES ('[\"4000000000000000001\",\"card-1\",\"ref-1\"]', 1794139860000, 0, '{"cardId":"card-1","refId":"ref-1","event":"ADDED","country":"US","signedAt":1794139860000,"callback":"https://wallet.invalid"}');


--
-- Data for Name: wallet_tokens; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.wallet_tokens VALUES ('639d211ccdf6271a6c30bedfe4e828cb830a3da1962b0313b4ae93a96f61713b', 1794139860000, '["ADDED","US"]');


--
-- Name: checkout_adjustments checkout_adjustments_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.checkout_adjustments
    ADD CONSTRAINT checkout_adjustments_pkey PRIMARY KEY (scope, action, request_id);


--
-- Name: checkout_erased_credits checkout_erased_credits_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.checkout_erased_credits
    ADD CONSTRAINT checkout_erased_credits_pkey PRIMARY KEY (hash);


--
-- Name: checkout_events checkout_events_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.checkout_events
    ADD CONSTRAINT checkout_events_pkey PRIMARY KEY (id);


--
-- Name: checkout_jobs checkout_jobs_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.checkout_jobs
    ADD CONSTRAINT checkout_jobs_pkey PRIMARY KEY (key, kind, queue);


--
-- Name: checkout_ledgers checkout_ledgers_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.checkout_ledgers
    ADD CONSTRAINT checkout_ledgers_pkey PRIMARY KEY (scope);


--
-- Name: checkout_migrations checkout_migrations_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.checkout_migrations
    ADD CONSTRAINT checkout_migrations_pkey PRIMARY KEY (name);


--
-- Name: checkout_receivers checkout_receivers_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.checkout_receivers
    ADD CONSTRAINT checkout_receivers_pkey PRIMARY KEY (queue, receiver);


--
-- Name: checkout_records checkout_records_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.checkout_records
    ADD CONSTRAINT checkout_records_pkey PRIMARY KEY (scope, kind, id);


--
-- Name: galaxy_events galaxy_events_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.galaxy_events
    ADD CONSTRAINT galaxy_events_pkey PRIMARY KEY (store, id);


--
-- Name: galaxy_purchases galaxy_purchases_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.galaxy_purchases
    ADD CONSTRAINT galaxy_purchases_pkey PRIMARY KEY (store, purchase);


--
-- Name: galaxy_stores galaxy_stores_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.galaxy_stores
    ADD CONSTRAINT galaxy_stores_pkey PRIMARY KEY (store);


--
-- Name: wallet_cards wallet_cards_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.wallet_cards
    ADD CONSTRAINT wallet_cards_pkey PRIMARY KEY (card);


--
-- Name: wallet_tokens wallet_tokens_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.wallet_tokens
    ADD CONSTRAINT wallet_tokens_pkey PRIMARY KEY (token);


--
-- Name: checkout_events_by_customer; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX checkout_events_by_customer ON public.checkout_events USING btree (scope, sequence);


--
-- Name: checkout_events_by_time; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX checkout_events_by_time ON public.checkout_events USING btree (queue, sequence);


--
-- Name: checkout_held_invoices; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX checkout_held_invoices ON public.checkout_records USING btree (scope, id) WHERE ((kind = 'entries'::text) AND (record ~~ '%"heldFor":[%'::text) AND (record ~~ '%"refunded":false%'::text));


--
-- Name: checkout_invoices; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX checkout_invoices ON public.checkout_records USING btree (id) WHERE (kind = 'entries'::text);


--
-- Name: checkout_jobs_by_due; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX checkout_jobs_by_due ON public.checkout_jobs USING btree (queue, kind, due_at) WHERE (due_at IS NOT NULL);


--
-- Name: checkout_jobs_given_up; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX checkout_jobs_given_up ON public.checkout_jobs USING btree (queue, kind) WHERE (due_at IS NULL);


--
-- Name: galaxy_events_by_arrival; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX galaxy_events_by_arrival ON public.galaxy_events USING btree (store, arrival);


--
-- Name: galaxy_events_by_purchase; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX galaxy_events_by_purchase ON public.galaxy_events USING btree (store, purchase);


--
-- Name: galaxy_purchases_by_chain; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX galaxy_purchases_by_chain ON public.galaxy_purchases USING btree (store, chain);


--
-- Name: wallet_tokens_by_age; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX wallet_tokens_by_age ON public.wallet_tokens USING btree (signed_at);


--
-- PostgreSQL database dump complete
--


