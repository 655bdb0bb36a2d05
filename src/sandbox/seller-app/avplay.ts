import type {
  AVPlayManager,
  AVPlayPlaybackCallback,
  AVPlayPlayerState,
  AVPlayStreamInfo,
} from 'tizen-tv-webapis';
import { type OnError, webApiException } from '../tv/exception.js';
import { answerLater, ignore } from './stand-in.js';
import { WARNINGS } from './warnings.js';

type Done = () => void;

const OPENED: AVPlayPlayerState[] = ['IDLE', 'READY', 'PLAYING', 'PAUSED'];
const PREPARED: AVPlayPlayerState[] = ['READY', 'PLAYING', 'PAUSED'];
/** AVPlay measures its picture on a screen of this size, whatever the app's own. */
const SCREEN = { width: 1920, height: 1080 };
/** The slowest that a browser plays. It cannot play backwards, as AVPlay can. */
const SLOWEST_RATE = 0.0625;

/** A TV shows the picture behind the page, through the app's `<object>` where it has one. */
function place(video: HTMLVideoElement): void {
  const opening = document.querySelector('object[type="application/avplayer"]');
  const parent = opening ?? document.documentElement;
  video.style.zIndex = opening && getComputedStyle(opening).position !== 'static' ? 'auto' : '-1';
  if (video.parentNode !== parent) parent.append(video);
}

function tracksOf({ videoWidth, videoHeight }: HTMLVideoElement): AVPlayStreamInfo[] {
  const picture = { fourCC: 'unknown', Width: `${videoWidth}`, Height: `${videoHeight}`, Bit_rate: '0' };
  const sound = { fourCC: 'unknown', language: 'und', channels: '2', sample_rate: '0', bit_rate: '0' };
  return [
    { index: 0, type: 'VIDEO', extra_info: JSON.stringify(picture) },
    { index: 1, type: 'AUDIO', extra_info: JSON.stringify(sound) },
  ];
}

/** Samsung's player, played by a `<video>`. It keeps AVPlay's states, and ignores DRM, tracks and subtitles. */
export function createAvplay(warn: (warning: string) => void): AVPlayManager {
  const video = document.createElement('video');
  video.setAttribute('data-sandbox-avplay', '');
  video.style.cssText = 'position: fixed; margin: 0; background: #000; pointer-events: none';
  const properties = new Map<string, string>();
  let state: AVPlayPlayerState = 'NONE';
  let address = '';
  let listener: AVPlayPlaybackCallback = {};
  let preparing: { done?: Done; failed?: OnError } | undefined;
  let buffering = false;

  function demandState(call: string, allowed: AVPlayPlayerState[]): void {
    if (allowed.includes(state)) return;
    throw webApiException('InvalidStateError', `avplay.${call} cannot be called in the state ${state}.`);
  }

  function setRect(x: number, y: number, width: number, height: number): void {
    const across = (value: number): string => `${(100 * value) / SCREEN.width}vw`;
    const down = (value: number): string => `${(100 * value) / SCREEN.height}vh`;
    Object.assign(video.style, { left: across(x), top: down(y), width: across(width), height: down(height) });
  }

  function startBuffering(): void {
    if (buffering) return;
    buffering = true;
    listener.onbufferingstart?.();
  }

  function load(): void {
    place(video);
    if (!video.hasAttribute('src')) video.src = address;
  }

  function unload(next: AVPlayPlayerState): void {
    state = next;
    preparing = undefined;
    buffering = false;
    video.removeAttribute('src');
    video.load();
    video.remove();
  }

  function play(): void {
    state = 'PLAYING';
    place(video);
    video.play().catch(({ name }) => {
      // A browser plays no sound before the first key or click. Other failures come as the `error` event.
      if (name !== 'NotAllowedError' || video.muted || state !== 'PLAYING') return;
      video.muted = true;
      play();
    });
  }

  function seek(call: string, milliseconds: number, done?: Done, failed?: OnError): void {
    demandState(call, call === 'seekTo' ? OPENED : PREPARED);
    if (!Number.isFinite(milliseconds)) {
      answerLater(failed, webApiException('InvalidValuesError', `avplay.${call} takes milliseconds.`));
      return;
    }
    // Before the stream has loaded, this only chooses where it starts.
    if (video.readyState === video.HAVE_NOTHING) answerLater(done);
    else video.addEventListener('seeked', () => done?.(), { once: true });
    video.currentTime = Math.max(0, milliseconds / 1000);
  }

  const currentTime = (): number => Math.round(video.currentTime * 1000);

  function restore(): void {
    if (state === 'PLAYING') play();
  }

  video.addEventListener('loadstart', startBuffering);
  video.addEventListener('waiting', startBuffering);
  video.addEventListener('canplay', () => {
    const prepared = preparing;
    preparing = undefined;
    if (prepared) state = 'READY';
    if (buffering) {
      buffering = false;
      listener.onbufferingprogress?.(100);
      listener.onbufferingcomplete?.();
    }
    prepared?.done?.();
  });
  video.addEventListener(
    'timeupdate',
    () => state === 'PLAYING' && listener.oncurrentplaytime?.(currentTime()),
  );
  video.addEventListener('ended', () => listener.onstreamcompleted?.());
  video.addEventListener('error', () => {
    const failed = preparing?.failed;
    preparing = undefined;
    // So that the app can prepare again.
    video.removeAttribute('src');
    warn(WARNINGS.unplayable(address));
    if (failed) failed(webApiException('NotSupportedError', 'this browser cannot play the stream.'));
    else listener.onerror?.('PLAYER_ERROR_NOT_SUPPORTED_FILE');
  });
  setRect(0, 0, SCREEN.width, SCREEN.height);

  return {
    open(url): void {
      demandState('open', ['NONE', 'IDLE']);
      unload('IDLE');
      address = url;
    },
    close: () => unload('NONE'),
    stop: () => unload(state === 'NONE' ? 'NONE' : 'IDLE'),
    // A page cannot block until the stream has loaded, so the duration is 0 at first.
    prepare(): void {
      demandState('prepare', ['IDLE', 'READY']);
      load();
      state = 'READY';
    },
    prepareAsync(done, failed): void {
      demandState('prepareAsync', ['IDLE', 'READY']);
      load();
      if (video.readyState >= video.HAVE_FUTURE_DATA) answerLater(done);
      else preparing = { done, failed };
    },
    play(): void {
      demandState('play', PREPARED);
      play();
    },
    pause(): void {
      demandState('pause', ['PLAYING', 'PAUSED']);
      state = 'PAUSED';
      video.pause();
    },
    seekTo: (milliseconds, ...callbacks) => seek('seekTo', milliseconds, ...callbacks),
    jumpForward: (milliseconds, ...callbacks) =>
      seek('jumpForward', currentTime() + milliseconds, ...callbacks),
    jumpBackward: (milliseconds, ...callbacks) =>
      seek('jumpBackward', currentTime() - milliseconds, ...callbacks),
    suspend: () => video.pause(),
    restore,
    restoreAsync(_url, _resumeTime, _prepare, done): void {
      restore();
      answerLater(done);
    },
    getState: () => state,
    getCurrentTime: currentTime,
    getDuration: () => (Number.isFinite(video.duration) ? Math.round(video.duration * 1000) : 0),
    getCurrentStreamInfo: () => tracksOf(video),
    getTotalTrackInfo: () => tracksOf(video),
    setDisplayRect: setRect,
    setDisplayMethod(mode): void {
      video.style.objectFit = mode === 'PLAYER_DISPLAY_MODE_FULL_SCREEN' ? 'fill' : 'contain';
    },
    setSpeed(speed): void {
      video.playbackRate = Math.max(SLOWEST_RATE, speed);
    },
    setListener(callbacks): void {
      listener = callbacks ?? {};
    },
    setStreamingProperty: (name, value) => void properties.set(name, value),
    getStreamingProperty: (name) => properties.get(name) ?? '',
    getVersion: () => '1.0',
    getUID: () => 'sandbox',
    setDrm: () => '',
    setTimeoutForBuffering: ignore,
    setBufferingParam: ignore,
    setSoundAnalysisListener: ignore,
    unsetSoundAnalysisListener: ignore,
    setSilentSubtitle: ignore,
    setExternalSubtitlePath: ignore,
    setSubtitlePosition: ignore,
    setSelectTrack: ignore,
  };
}
