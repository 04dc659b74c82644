export function Logo() {
  return (
    <svg width="24" height="24" viewBox="0 0 32 32" aria-hidden="true">
      <rect width="32" height="32" rx="8" fill="#0b6e5b" />
      <path
        d="M7 14a5 5 0 0 1 5-5h8a5 5 0 0 1 5 5v9H7zM7 15.5h18"
        fill="none"
        stroke="#fff"
        strokeWidth="2"
        strokeLinejoin="round"
      />
      <rect x="13.5" y="13" width="5" height="6" rx="1.5" fill="#f3c969" />
    </svg>
  )
}
