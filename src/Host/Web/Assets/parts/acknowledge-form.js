// Acknowledges an alert in the user's name.
import { post } from '../lib/api.js';
import { el } from '../lib/dom.js';
import { note } from '../lib/widgets.js';

export function acknowledgeForm(alertId, onDone) {
  const name = el('input', { name: 'by', required: '', maxlength: 100, autocomplete: 'name' });
  const button = el('button', { class: 'button' }, 'Acknowledge');
  const failure = el('p', { class: 'failure', role: 'alert', hidden: '' });

  async function submit(event) {
    event.preventDefault();
    button.disabled = true;
    try {
      await post(`alerts/${encodeURIComponent(alertId)}/acknowledge`, { by: name.value });
      onDone();
    } catch (error) {
      failure.textContent = `Not acknowledged. ${error.message}`;
      failure.hidden = false;
      button.disabled = false;
    }
  }

  return [
    el('form', { submit }, el('label', null, 'Your name', name), button),
    failure,
    note('This stops the reminders and tells the subscribers. The alert stays open until its cause ends.'),
  ];
}
