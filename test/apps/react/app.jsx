import { Component, useState } from 'react';

class Boundary extends Component {
  state = { failed: false };

  static getDerivedStateFromError() {
    return { failed: true };
  }

  render() {
    return this.state.failed ? <p role="alert">Something went wrong.</p> : this.props.children;
  }
}

function Fragile({ id }) {
  const [isBroken, setBroken] = useState(false);
  if (isBroken) throw new Error(`Failed in ${id}`);
  return <button type="button" id={id} onClick={() => setBroken(true)} />;
}

function fail() {
  throw new Error('Failed in handler');
}

export const App = () => (
  <>
    <button type="button" id="handler" onClick={fail} />
    <Boundary>
      <Fragile id="boundary" />
    </Boundary>
    <Fragile id="render" />
  </>
);
