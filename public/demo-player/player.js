// The page that the demo's films open. It is copied as it is, so it is written for Chromium 56.
const KEYS = { ok: 13, left: 37, right: 39 };
/** The remote's Back, then Escape and Backspace. */
const BACK_KEYS = [10009, 27, 8];
/** A held key repeats sooner than this, and a TV may not mark the repeats. */
const REPEAT_MS = 600;
const IDLE_MS = 4000;

const byId = (id) => document.getElementById(id);
const video = byId('video');

let leaving = false;
function backToStore() {
  if (leaving) return;
  leaving = true;
  if (history.length > 1) history.back();
  else location.replace('../index.html');
}

let idleTimer;
function showControls() {
  byId('controls').className = '';
  clearTimeout(idleTimer);
  if (video.paused) return;
  idleTimer = setTimeout(() => {
    byId('controls').className = 'idle';
  }, IDLE_MS);
}

function showState() {
  byId('toggle').textContent = video.paused ? 'Play' : 'Pause';
  showControls();
}

function showTime() {
  const clock = (seconds) => new Date(Math.round(seconds || 0) * 1000).toISOString().slice(15, 19);
  byId('time').textContent = `${clock(video.currentTime)} / ${clock(video.duration)}`;
  byId('progress').style.transform = `scaleX(${video.currentTime / video.duration || 0})`;
}

function showError() {
  byId('status').textContent = 'The demo clip cannot be played on this device.';
  byId('back').focus();
}

// The OK that opened this page may still be down.
let lastOkDown = performance.now();
document.addEventListener('keydown', (event) => {
  const { keyCode } = event;
  showControls();
  if (BACK_KEYS.includes(keyCode)) backToStore();
  else if (keyCode === KEYS.left) byId('toggle').focus();
  else if (keyCode === KEYS.right) byId('back').focus();
  else if (keyCode === KEYS.ok) {
    if (!event.repeat && performance.now() - lastOkDown > REPEAT_MS) document.activeElement.click();
    lastOkDown = performance.now();
  } else return;
  event.preventDefault();
});
document.addEventListener('keyup', () => {
  lastOkDown = -REPEAT_MS;
});
document.addEventListener('mousemove', showControls);
document.addEventListener('visibilitychange', () => document.hidden && video.pause());
// A browser may bring the page back as it was left.
window.addEventListener('pageshow', () => {
  leaving = false;
});

byId('toggle').onclick = () => (video.paused ? video.play() : video.pause());
byId('back').onclick = backToStore;
video.onplay = video.onpause = showState;
video.onloadedmetadata = video.ontimeupdate = showTime;
video.onended = backToStore;
video.onerror = showError;

const title = new URLSearchParams(location.search).get('title');
if (title) document.title = byId('title').textContent = title;
byId('toggle').focus();
showState();
if (video.error) showError();
