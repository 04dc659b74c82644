import { createRoot } from 'react-dom/client'
import { App } from './databases/app.tsx'
import { ThemeRoot } from './shell/theme.tsx'
import './styles/index.css'

createRoot(document.getElementById('root')!).render(
  <ThemeRoot>
    <App />
  </ThemeRoot>,
)

if (import.meta.env.PROD) navigator.serviceWorker?.register('./sw.js')
